import os
import shutil
import signal
import sqlite3
import subprocess
import time
from contextlib import closing

import numpy as np
import pytest
from osgeo import ogr
from osgeo_utils.samples import validate_gpkg

from running.process import EXAMPLES, NESTS, SANCTUARY, Map, command, run

pytestmark = pytest.mark.skipif(os.name != "posix", reason="they stop a process by a signal")


@pytest.fixture
def package(tmp_path):
    path = tmp_path / "survey.gpkg"
    shutil.copy(EXAMPLES / "gorillas.gpkg", path)
    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA journal_mode=DELETE")
    return path


def kill_once_it_grows(package, words):
    size = package.stat().st_size
    child = subprocess.Popen(words, start_new_session=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while child.poll() is None and package.stat().st_size <= size:
        time.sleep(0.0002)
    os.killpg(child.pid, signal.SIGKILL)
    child.wait()


def test_a_killed_run_leaves_the_earlier_features(package):
    points = dict(WINDOW=SANCTUARY, OUTPUT=f"{package}|layername=drawn")
    earlier = run("simulate", **points, INTENSITY=5)["COUNT"]
    kill_once_it_grows(package, command("simulate", **points, INTENSITY=4000))
    source = ogr.Open(str(package), update=1)
    left = sum(1 for _ in source.GetLayer("drawn"))
    assert left == earlier or left == pytest.approx(4000 * 19.87, rel=0.01)


def test_a_killed_run_leaves_a_whole_map_and_the_next_run_all_layers(package):
    survey = dict(INPUT=NESTS, WINDOW=SANCTUARY, OUTPUT=f"{package}|layername=map")
    run("estimateintensity", **survey, CELL_SIZE=50)
    earlier = Map.read(f"GPKG:{package}:map").values
    kill_once_it_grows(package, command("estimateintensity", **survey, CELL_SIZE=2))

    run("estimateintensity", **{**survey, "OUTPUT": package}, CELL_SIZE=50)
    source = ogr.Open(str(package))
    assert {layer.GetName() for layer in source} >= {"nests", "sanctuary", "block"}
    left = Map.read(f"GPKG:{package}:map").values
    assert np.isnan(left).mean() == pytest.approx(np.isnan(earlier).mean(), abs=0.03)
    assert left[left > 0].mean() == pytest.approx(earlier[earlier > 0].mean(), rel=0.2)
    assert not validate_gpkg.check(str(package), abort_at_first_error=False)
