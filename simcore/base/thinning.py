"""Long series made short enough to draw."""

import numpy as np
from numpy.typing import NDArray


def peaks_kept(values: NDArray[np.float64], buckets: int = 1000) -> NDArray[np.intp]:
    """Sorted indices of both ends and of each bucket's minimum and maximum, so that no peak is lost."""
    count = len(values)
    if count <= 2 * buckets:
        return np.arange(count)
    width = -(-count // buckets)
    rows = np.pad(values, (0, -count % width), mode="edge").reshape(-1, width)
    starts = np.arange(len(rows)) * width
    return np.unique(np.concatenate([[0, count - 1], starts + rows.argmin(axis=1), starts + rows.argmax(axis=1)]))
