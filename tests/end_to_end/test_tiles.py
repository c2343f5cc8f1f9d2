import hashlib
import json
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from running import layers
from running.process import BLOCK, NESTS, ROOT, SANCTUARY, Map, run

HERE = Path(__file__).parent
GORILLAS = dict(INPUT=NESTS, WINDOW=SANCTUARY, CELL_SIZE=50)

# Stands in for qgis_process, and kills it while it is writing its first attempt at tile 2.
SABOTEUR = f"""#!/bin/bash
if [[ $* == *intensity-2.tif* && ! -e killed ]]; then
    touch killed
    setsid "{ROOT}/tools/qgis-process" "$@" &
    until compgen -G 'map/.ppkrige-*/new' >/dev/null; do sleep 0.002; done
    kill -KILL -- -$!
    exit 137
fi
exec "{ROOT}/tools/qgis-process" "$@"
"""

# Runs an array's jobs in turn, and refuses as Slurm does.
SBATCH = """#!/bin/bash
[[ $* != *--partition=none* ]] || { echo "sbatch: error: invalid partition" >&2; exit 7; }
last=$(grep -oP -- '--array=1-\\K\\d+' <<<"$*")
((last < 3)) || { echo "sbatch: error: Invalid job array specification" >&2; exit 1; }
for index in $(seq "$last"); do SLURM_ARRAY_TASK_ID=$index sh -c "${!#}" || exit; done
"""


def program(path, text):
    path.write_text(text)
    path.chmod(0o755)
    return path


def tiles(folder, parameters, *flags, cwd=ROOT):
    return subprocess.run([ROOT / "tools/ppkrige-tiles", folder, f"--qgis-process={ROOT}/tools/qgis-process", *flags,
                           "--", *(f"{name}={value}" for name, value in parameters.items())],
                          cwd=cwd, capture_output=True, text=True)


def assert_matches_one_run(folder, parameters, tolerance=1e-3):
    single = Map.read(run("predictintensity", **parameters, OUTPUT=folder.parent / "single.tif")["OUTPUT"])
    joined = Map.read(folder / "intensity.vrt")
    assert joined.extent == pytest.approx(single.extent)
    assert np.array_equal(np.isnan(joined.values), np.isnan(single.values))
    assert np.nanmax(np.abs(joined.values - single.values)) < tolerance * np.nanmean(single.values)


def test_a_killed_job_is_made_up_for_and_the_tiles_match_the_single_map(tmp_path):
    survey = dict(INPUT=layers.write_points(tmp_path / "points.gpkg", layers.thomas(7000)), CELL_SIZE=10,
                  WINDOW=layers.write(tmp_path / "window.gpkg", layers.chequerboard(7000, 28)))
    flags = ["--tile-cells=400", "--jobs=1", f"--qgis-process={program(tmp_path / 'saboteur', SABOTEUR)}"]

    first = tiles("map", survey, *flags, cwd=tmp_path)
    assert first.returncode == 1 and "1 of 4 tiles are missing" in first.stderr
    done = {path: path.stat().st_mtime_ns for path in tmp_path.glob("map/intensity-*.tif")}
    second = tiles("map", survey, *flags, cwd=tmp_path)
    assert second.returncode == 0 and "1 of 4 tiles to make" in second.stdout
    assert len(done) == 3 and done == {path: path.stat().st_mtime_ns for path in done}
    assert not list(tmp_path.glob("map/.ppkrige-*"))
    assert "other parameters" in tiles("map", survey, *flags, "--error", cwd=tmp_path).stderr
    # The tiles take their mean from a map with larger cells. Given that mean, they must have no seams.
    assert_matches_one_run(tmp_path / "map", dict(survey, MAX_DISTANCE=4000 / 16), tolerance=1e-2)
    assert_matches_one_run(tmp_path / "map", dict(json.loads((tmp_path / "map/plan.json").read_text())["parameters"]))


def test_tiles_of_records_in_atlas_squares_match_the_single_map(tmp_path):
    xy = layers.thomas(12000, kappa=2e-6, mu=40, sigma=150) // 200 * 200 + 100
    survey = dict(INPUT=layers.write_points(tmp_path / "atlas.gpkg", xy), CELL_SIZE=40, MAX_DISTANCE=1200,
                  WINDOW=layers.write(tmp_path / "window.gpkg", [layers.square(0, 0, 12000)]))
    done = tiles(tmp_path / "map", survey, "--tile-cells=160")
    assert done.returncode == 0, done.stderr
    assert json.loads((tmp_path / "map/model.json").read_text())["lattice"]["step"] == [200, 200]
    assert_matches_one_run(tmp_path / "map", survey, tolerance=1e-2)


def test_log_gaussian_tiles_match_the_single_map(tmp_path):
    survey = dict(INPUT=layers.write_points(tmp_path / "points.gpkg", layers.thomas(6000)), CELL_SIZE=20, PREDICTOR=1,
                  WINDOW=layers.write(tmp_path / "window.gpkg", layers.chequerboard(6000, 20)), MAX_DISTANCE=400)
    done = tiles(tmp_path / "map", survey, "--tile-cells=160")
    assert done.returncode == 0 and "4 of 4 tiles to make" in done.stdout, done.stderr
    assert json.loads((tmp_path / "map/model.json").read_text())["log_gaussian"]["terms"]
    assert_matches_one_run(tmp_path / "map", survey, tolerance=1e-2)


def test_every_parameter_reaches_the_fit_in_a_folder_of_any_name(tmp_path):
    folder = tmp_path / "a {} {.} 100% 'map'"
    survey = dict(GORILLAS, EXCLUDE=BLOCK, AREA_UNIT=4, PCF_MODEL=1, MAX_DISTANCE=900)
    done = tiles(folder, survey, "--tile-cells=100")
    assert done.returncode == 0, done.stderr
    assert_matches_one_run(folder, survey)


def test_nothing_that_was_in_the_folder_is_replaced(tmp_path):
    folder = tmp_path / "map"
    folder.mkdir()
    model = Path(shutil.copy(HERE / "models/thomas.json", folder / "model.json"))
    survey = dict(GORILLAS, MODEL=model, CELL_SIZE=250)
    (folder / "intensity-0.tif").write_text("of another map")
    assert "without a plan" in tiles(folder, survey).stderr
    (folder / "intensity-0.tif").unlink()

    assert tiles(folder, survey).returncode == 0
    assert model.read_bytes() == (HERE / "models/thomas.json").read_bytes()
    assert_matches_one_run(folder, survey)


def test_a_changed_input_is_noticed_and_a_touched_one_is_not(tmp_path):
    subprocess.run(["ogr2ogr", tmp_path / "nests.shp", NESTS.partition("|")[0], "nests"], check=True)
    window = shutil.copy(SANCTUARY.partition("|")[0], tmp_path)
    survey = dict(INPUT="nests.shp", WINDOW=f"{window}|layername=sanctuary", CELL_SIZE=100)
    assert tiles("map", survey, cwd=tmp_path).returncode == 0
    os.utime(window)
    assert "0 of 1 tiles to make" in tiles("map", survey, cwd=tmp_path).stdout
    for part in (tmp_path / "nests.dbf", Path(window), tmp_path / "map/model.json"):
        before = part.read_bytes()
        part.write_bytes(before + b" ")
        again = tiles("map", survey, cwd=tmp_path)
        assert again.returncode == 1 and f"{part.name} has changed" in again.stderr
        part.write_bytes(before)


def test_slurm_gets_arrays_within_its_limit_and_its_refusal_is_reported(tmp_path, monkeypatch):
    program(tmp_path / "sbatch", SBATCH)
    program(tmp_path / "scontrol", "#!/bin/sh\necho 'MaxArraySize            = 3'\n")
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    refused = tiles(tmp_path / "map", GORILLAS, "--tile-cells=60", "--slurm=--partition=none")
    assert refused.returncode == 1 and "sbatch ended with status 7" in refused.stderr
    done = tiles(tmp_path / "map", GORILLAS, "--tile-cells=60", "--slurm=--mem=1G")
    assert done.returncode == 0 and "4 of 4 tiles to make" in done.stdout, done.stderr


@pytest.mark.parametrize("release", [HERE, HERE / "release-1.1", HERE / "release-1.2"], ids=["1.0", "1.1", "1.2"])
def test_a_folder_that_a_release_began_is_finished(release, tmp_path):
    folder = shutil.copytree(release / "tiles-folder", tmp_path / "map")
    text = (folder / "plan.json").read_text().replace("@ROOT@", str(ROOT)).replace("@FOLDER@", str(folder))
    text = text.replace("@RELATIVE@", os.path.relpath(folder, ROOT))
    plan = json.loads(text)
    # The release's example had the same nests without their dates. The print of its model is checked as it stands.
    if "inputs" in plan:
        example = "examples/gorillas.gpkg"
        plan["inputs"][example] = hashlib.sha256((ROOT / example).read_bytes()[100:]).hexdigest()
    (folder / "plan.json").write_text(json.dumps(plan))
    done = tiles(folder, dict(word.split("=", 1) for word in plan["request"]["parameters"]), "--tile-cells=100")
    assert done.returncode == 0 and "2 of 2 tiles to make" in done.stdout, done.stderr
    assert_matches_one_run(folder, {**dict(plan["parameters"]), **GORILLAS})


def test_a_survey_far_denser_than_the_layouts_flat_map_is_tiled(tmp_path):
    done = tiles(tmp_path / "map", dict(INPUT=NESTS, WINDOW=BLOCK, CELL_SIZE=50))
    assert done.returncode == 0, done.stderr
    shown = Map.read(tmp_path / "map" / "intensity.vrt")
    assert np.nansum(shown.values) * shown.cell**2 / 1e6 == pytest.approx(47, rel=0.1)
