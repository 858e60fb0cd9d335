import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import simcore
from simcore.engine.sizing import kernel
from simcore.engine.sizing.settings import SizingSettings
from simcore.engine.sizing.study import size_battery, warm_up
from tests.simcore.engine.examples import LFP, haul_cycle, study, telemetry

PACKAGE = Path(simcore.__file__).parent


class CancelledError(Exception):
    pass


def python(code, folder, **environment):
    done = subprocess.run(
        [sys.executable, "-B", "-c", code], cwd=folder, env=os.environ | environment, capture_output=True, check=True
    )
    return done.stdout.decode().strip()


@pytest.mark.parametrize("values", [{}, {"method": "bayes", "max_cells": 2000}])
def test_progress_rises_from_zero_to_one(values):
    shares = []

    size_battery(telemetry(2, seed=1), LFP, SizingSettings.parse(values), progress=shares.append)

    assert (shares[0], shares[-1]) == (0, 1)
    assert np.diff(shares).min() > -1e-12


def test_raising_from_progress_stops_a_long_log_after_one_chunk(monkeypatch):
    profile, chunks, advance = telemetry(200, seed=1), [], kernel.advance
    monkeypatch.setattr(kernel, "advance", lambda *given: (chunks.append(len(given[3])), advance(*given)))

    def cancel_once_started(share):
        if share > 0:
            raise CancelledError

    with pytest.raises(CancelledError):
        size_battery(profile, LFP, SizingSettings(), progress=cancel_once_started)
    assert len(set(chunks)) == 1
    assert chunks[0] < len(profile.step_s) / 4


def test_a_study_after_warming_up_compiles_nothing():
    warm_up()

    study(haul_cycle("mixed"), detail=True, soc_min=0, c_rate=2)

    assert len(kernel._advance.signatures) == 1


def test_importing_the_study_loads_no_slow_package():
    code = "import sys, simcore.engine.sizing.study; print({'numba', 'scipy', 'skopt', 'django'} & set(sys.modules))"

    assert python(code, PACKAGE.parent) == "set()"


def test_cached_code_is_dropped_when_a_kernel_in_another_file_changes(tmp_path):
    engine = tmp_path / "simcore" / "engine"
    engine.mkdir(parents=True)
    shutil.copy(PACKAGE / "__init__.py", engine.parent)
    shutil.copy(PACKAGE / "engine" / "compiled.py", engine)
    source = "from simcore.engine.compiled import kernel\n{}\n@kernel\ndef {}():\n    return {}\n"
    (engine / "outer.py").write_text(source.format("from .inner import inner", "outer", "inner()"))

    answers = []
    for value in (1, 2):
        (engine / "inner.py").write_text(source.format("", "inner", value))
        code = "from simcore.engine.outer import outer; print(outer())"
        answers.append(python(code, tmp_path, NUMBA_CACHE_DIR=str(tmp_path / "cache")))

    assert answers == ["1", "2"]
    assert list((tmp_path / "cache").rglob("outer*.nbi"))
