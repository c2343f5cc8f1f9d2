import json
import subprocess

import numpy as np

import layers
from process import ROOT, Map, run

# Stands in for qgis_process, and kills it while it is writing its first attempt at tile 2.
SABOTEUR = f"""#!/bin/bash
if [[ $* == *intensity-2.tif* && ! -e killed ]]; then
    touch killed
    setsid "{ROOT}/tools/qgis-process" "$@" &
    until compgen -G 'map/.ppkrige-*' >/dev/null; do sleep 0.002; done
    kill -KILL -- -$!
    exit 137
fi
exec "{ROOT}/tools/qgis-process" "$@"
"""


def test_a_killed_job_is_made_up_for_and_the_tiles_match_the_single_map(tmp_path):
    survey = dict(INPUT=layers.write_points(tmp_path / "points.gpkg", layers.thomas(7000)), CELL_SIZE=10,
                  WINDOW=layers.write(tmp_path / "window.gpkg", layers.chequerboard(7000, 28)))
    saboteur = tmp_path / "saboteur"
    saboteur.write_text(SABOTEUR)
    saboteur.chmod(0o755)

    def tiles(*changes):
        return subprocess.run([ROOT / "tools/ppkrige-tiles", "map", "--tile-cells=400", "--jobs=1", *changes,
                               f"--qgis-process={saboteur}", "--", *(f"{k}={value}" for k, value in survey.items())],
                              cwd=tmp_path, capture_output=True, text=True)

    first = tiles()
    assert first.returncode == 1 and "1 of 4 tiles are missing" in first.stderr
    done = {path: path.stat().st_mtime_ns for path in tmp_path.glob("map/intensity-*.tif")}
    second = tiles()
    assert second.returncode == 0 and "1 of 4 tiles to make" in second.stdout
    assert len(done) == 3 and done == {path: path.stat().st_mtime_ns for path in done}
    assert not list(tmp_path.glob("map/.ppkrige-*"))
    assert "other parameters" in tiles("--error").stderr

    plan = json.loads((tmp_path / "map/plan.json").read_text())
    single = Map.read(run("predictintensity", **dict(plan["parameters"]), OUTPUT=tmp_path / "single.tif")["OUTPUT"])
    joined = Map.read(tmp_path / "map/intensity.vrt")
    assert joined.extent == single.extent
    assert np.abs(joined.values - single.values).max() < 1e-3 * single.values.mean()
