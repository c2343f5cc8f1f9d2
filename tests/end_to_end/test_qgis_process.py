import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from osgeo import ogr

from running.process import BLOCK, EXAMPLES, NESTS, SANCTUARY, Map, command, run
from studies import comparisons


def total(path):
    shown = Map.read(path)
    return np.nansum(shown.values) * shown.cell**2 / 1e6


def test_the_estimate_holds_about_as_many_nests_as_there_are(tmp_path):
    assert total(run("estimateintensity", INPUT=NESTS, WINDOW=SANCTUARY,
                     OUTPUT=tmp_path / "la forêt.tif")["OUTPUT"]) == pytest.approx(647, rel=0.06)


def test_the_prediction_finds_a_hidden_block_dense(tmp_path):
    run("predictintensity", INPUT=NESTS, WINDOW=SANCTUARY, EXCLUDE=BLOCK, REGION=BLOCK, OUTPUT=tmp_path / "block.tif")
    a_flat_map_gives = 647 * 0.36 / 19.87
    assert total(tmp_path / "block.tif") > 4 * a_flat_map_gives


def test_a_refusal_exits_with_one_and_leaves_no_file(tmp_path):
    done = subprocess.run(command("estimateintensity", INPUT=NESTS, CELL_SIZE=0.001, OUTPUT=tmp_path / "map.tif"),
                          capture_output=True, text=True)
    assert done.returncode == 1
    assert "cell size" in done.stdout + done.stderr
    assert not list(tmp_path.iterdir())


def test_standard_output_is_only_the_programs(tmp_path):
    done = subprocess.run(command("optimalmesh", INPUT=NESTS, WINDOW=SANCTUARY), capture_output=True, text=True)
    assert json.loads(done.stdout)["results"]["CELL_SIZE"] > 0


HERE = Path(__file__).parent
SINCE_1_1 = pytest.mark.parametrize("folder", [EXAMPLES, HERE / "release-1.1"], ids=["today's", "1.1"])


@pytest.mark.parametrize("folder", [EXAMPLES, HERE / "models", HERE / "release-1.1", HERE / "release-1.2"],
                         ids=["today's", "1.0", "1.1", "1.2"])
def test_the_graphical_model_passes_on_the_model_and_the_cell_size(folder, tmp_path):
    run(str(folder / "density.model3"), points=NESTS, surveyed=SANCTUARY, hidden=BLOCK, **{
        "estimateintensity:estimate": tmp_path / "estimate.tif", "predictintensity:prediction": tmp_path / "gap.tif"})
    mesh = run("optimalmesh", INPUT=NESTS, WINDOW=SANCTUARY, METHOD=3)
    assert Map.read(tmp_path / "estimate.tif").cell == pytest.approx(mesh["CELL_SIZE"])
    assert Map.read(tmp_path / "gap.tif").cell == pytest.approx(mesh["CELL_SIZE"])


def test_the_graphical_model_needs_no_area_to_hide(tmp_path):
    run(str(EXAMPLES / "density.model3"), points=NESTS, surveyed=SANCTUARY, **{
        "estimateintensity:estimate": tmp_path / "estimate.tif", "predictintensity:prediction": tmp_path / "gap.tif"})
    assert total(tmp_path / "gap.tif") == pytest.approx(total(tmp_path / "estimate.tif"), rel=0.05)


@SINCE_1_1
def test_the_model_of_transects_gives_totals_in_squares_that_add_up(folder, tmp_path):
    survey = f"{EXAMPLES}/transects.gpkg|layername="
    run(str(folder / "transects.model3"), sightings=survey + "sightings", transects=survey + "transects",
        region=SANCTUARY, distance="distance", truncation=60,
        **{"sampling:density": tmp_path / "map.tif", "sampling:totals": tmp_path / "totals.gpkg"})
    file = ogr.Open(str(tmp_path / "totals.gpkg"))
    totals = [zone["total"] or 0 for zone in file.GetLayer()]
    assert len(totals) > 20
    assert sum(totals) == pytest.approx(total(tmp_path / "map.tif"), rel=0.05)


@SINCE_1_1
def test_the_model_of_a_comparison_splits_one_layer_by_a_field(folder, tmp_path):
    run(str(folder / "comparison.model3"), points=NESTS, surveyed=SANCTUARY, field="season", value="rainy",
        **{"compare:ratio": tmp_path / "model.tif", "compare:areas": tmp_path / "areas.gpkg"})
    comparisons.compare_nests("season", "rainy", "dry", REGION=SANCTUARY, OUTPUT=tmp_path / "direct.tif")
    np.testing.assert_allclose(Map.read(tmp_path / "model.tif").values, Map.read(tmp_path / "direct.tif").values, 1e-4)


def test_pyqgis_runs_an_algorithm_after_a_reload(tmp_path, build):
    script = f"""
import sys
sys.path += ["/usr/share/qgis/python/plugins", {str(build / "plugins")!r}]
from qgis.core import QgsApplication
application = QgsApplication([], False, {str(tmp_path)!r})
application.initQgis()
import ppkrige, processing
plugin = ppkrige.classFactory(None)
plugin.initGui()
plugin.unload()
assert application.processingRegistry().providerById("ppkrige") is None
plugin.initGui()
result = processing.run("ppkrige:zonetotals", dict(INPUT={NESTS!r}, WINDOW={SANCTUARY!r}, ZONES={SANCTUARY!r},
                                                   OUTPUT="TEMPORARY_OUTPUT"))
print([zone["total"] for zone in result["OUTPUT"].getFeatures()])
del result
application.exitQgis()
"""
    done = subprocess.run([sys.executable, "-B", "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stdout.strip()) == (0, "[647.0]"), done.stderr
