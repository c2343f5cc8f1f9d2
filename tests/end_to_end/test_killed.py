import os
import shutil
import signal
import sqlite3
import subprocess
import time
from contextlib import closing

import pytest
from osgeo import ogr
from osgeo_utils.samples import validate_gpkg

from process import EXAMPLES, NESTS, SANCTUARY, Map, command, run


@pytest.mark.skipif(os.name != "posix", reason="it stops a process by a signal")
def test_a_run_that_is_killed_in_a_geopackage_leaves_the_earlier_map_and_the_next_run_all_layers(tmp_path):
    package = tmp_path / "survey.gpkg"
    shutil.copy(EXAMPLES / "gorillas.gpkg", package)
    with closing(sqlite3.connect(package)) as database:
        database.execute("PRAGMA journal_mode=DELETE")
    survey = dict(INPUT=NESTS, WINDOW=SANCTUARY, OUTPUT=f"{package}|layername=map")
    run("estimateintensity", **survey, CELL_SIZE=50)
    earlier, size = Map.read(f"GPKG:{package}:map").values, package.stat().st_size

    child = subprocess.Popen(command("estimateintensity", **survey, CELL_SIZE=2), start_new_session=True,
                             stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while child.poll() is None and package.stat().st_size == size:
        time.sleep(0.0002)
    os.killpg(child.pid, signal.SIGKILL)
    child.wait()
    was_in_transaction = (tmp_path / "survey.gpkg-journal").exists()

    run("estimateintensity", **{**survey, "OUTPUT": package}, CELL_SIZE=50)
    source = ogr.Open(str(package))
    assert {layer.GetName() for layer in source} >= {"nests", "sanctuary", "block"}
    left = Map.read(f"GPKG:{package}:map").values
    assert left.shape == earlier.shape or not was_in_transaction
    assert left[left > 0].mean() == pytest.approx(earlier[earlier > 0].mean(), rel=0.2)
    assert not validate_gpkg.check(str(package), abort_at_first_error=False)
