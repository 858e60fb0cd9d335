"""A simulated drive of a pack."""

import io

import numpy as np

from simcore.engine.soc.simulate import STUDY_CELL, simulated_log

PACK = {"series_cells": 96, "parallel_cells": 50}
START_SOC = 0.9


def drive():
    return simulated_log(STUDY_CELL, START_SOC, 3600, 7, **PACK)


END_SOC = START_SOC + drive()[1].sum() / 3600 / (2 * PACK["parallel_cells"])


def drive_csv():
    file = io.BytesIO()
    np.savetxt(file, np.column_stack(drive()), "%.3f", ",", header="time_s,current_a,voltage_v", comments="")
    return file.getvalue()


def study_cell():
    from simcore.models import LibraryCell

    cell = LibraryCell.objects.filter(name=STUDY_CELL.name).first() or LibraryCell()
    cell.cell = STUDY_CELL
    cell.save()
    return cell
