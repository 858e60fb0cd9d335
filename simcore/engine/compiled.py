"""The one way to compile a function with numba. Importing this module imports numba, which takes a while."""

import hashlib
import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any, ParamSpec, TypeVar, cast

import numba
import platformdirs
from numba.core.config import reload_config

from simcore import __version__

_Arguments = ParamSpec("_Arguments")
_Returned = TypeVar("_Returned")

_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"contract", "nnan", "nsz"},  # Fused multiply-adds, and minima that need not look for NaN.
    "forceinline": True,
    "_nrt": False,  # Counting references to arrays at each inner call costs more than a step of the cell model.
}

os.environ.setdefault(
    "NUMBA_CACHE_DIR", str(platformdirs.user_cache_path("packyard", appauthor=False) / "numba" / __version__)
)
reload_config()  # numba read the environment when it was imported.


def kernel(function: Callable[_Arguments, _Returned]) -> Callable[_Arguments, _Returned]:
    """Compile on first call, keep the machine code on disk, and run without the GIL. A kernel cannot allocate.

    numba notices a change only in the kernel's own file, though it also bakes in the kernels that this one calls. So
    the name that it files the code under carries a digest of every file with a kernel in it. Constants from any other
    file must be passed as arguments.
    """
    cast(FunctionType, function).__qualname__ += f"_{_kernels_digest()}"
    try:
        compiled = numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # No folder is writable, so every process compiles for itself.
        compiled = numba.njit(**_OPTIONS)(function)
    return cast(Callable[_Arguments, _Returned], compiled)


@cache
def _kernels_digest() -> str:
    sources = (path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py")))
    return hashlib.sha256(b"".join(source for source in sources if b"@kernel" in source)).hexdigest()[:12]
