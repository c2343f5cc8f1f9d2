"""What scripts and graphical models rely on. Add to interface.json and models/; never change what is there."""
import json
import subprocess
import sys
from pathlib import Path

import pytest
from osgeo import gdal, ogr

import comparisons
import transects
from process import BLOCK, EXAMPLES, NESTS, ROOT, SANCTUARY, run

HERE = Path(__file__).parent
FIELDS = {
    "paircorrelation": ["r", "g", "g_model"],
    "optimalmesh": ["count", "area", "intensity"],
    "zonetotals": ["observed", "surveyed", "total", "std_error", "lower", "upper", "density"],
    "crossvalidate": ["fold", "area", "observed", "predicted", "lower", "upper", "kernel", "flat"],
    "hotspots": ["rank", "area", "observed", "total", "lower", "upper", "density", "intensity"],
    "simulate": ["id"],
}


def reference(*flags):
    return subprocess.run([sys.executable, "-B", ROOT / "tools/lib/reference.py", *flags], stdout=subprocess.PIPE,
                          encoding="utf-8", check=True).stdout


def test_nothing_was_renamed_removed_reordered_or_made_required():
    now = json.loads(reference("--json"))
    for algorithm, pinned in json.loads((HERE / "interface.json").read_text(encoding="utf-8")).items():
        assert {name: now[algorithm].get(name) for name in pinned} == pinned
        assert not [name for name, kind in now[algorithm].items() if name not in pinned and "required" in kind]


def test_the_reference_page_is_in_step_with_the_provider():
    assert (ROOT / "docs/algorithms.md").read_text(encoding="utf-8") == reference(), "run tools/update-reference"


@pytest.mark.parametrize("algorithm", FIELDS)
def test_outputs_keep_their_fields(algorithm, tmp_path):
    run(algorithm, INPUT=NESTS, WINDOW=SANCTUARY, ZONES=BLOCK, CELL_SIZE=100, OUTPUT=tmp_path / "out.gpkg")
    file = ogr.Open(str(tmp_path / "out.gpkg"))
    assert [field.name for field in file.GetLayer().schema][:len(FIELDS[algorithm])] == FIELDS[algorithm]


def test_the_worked_example_of_transects_keeps_its_fields_and_holds_the_true_total(tmp_path):
    out = transects.analyse(EXAMPLES / "transects.gpkg", OUTPUT=tmp_path / "map.tif", OUTPUT_TOTALS=tmp_path / "t.gpkg")
    file = ogr.Open(out["OUTPUT_TOTALS"])
    assert [field.name for field in file.GetLayer().schema][-7:] == FIELDS["zonetotals"]
    assert file.GetLayer().GetNextFeature()["total"] == pytest.approx(out["TOTAL"])
    assert out["LOWER"] < 647 < out["UPPER"]


def test_the_worked_comparison_keeps_its_fields_and_tells_the_seasons_apart_but_not_the_troops(tmp_path):
    outputs = dict(OUTPUT=tmp_path / "ratio.tif", OUTPUT_AREAS=tmp_path / "areas.gpkg", CELL_SIZE=50)
    assert "the map is flat" in comparisons.compare_nests("troop", "major", "minor", **outputs)["VERDICT"]
    out = comparisons.compare_nests("season", "rainy", "dry", **outputs)
    assert out["RATIO"] == pytest.approx(372 / 275)
    file = ogr.Open(out["OUTPUT_AREAS"])
    assert [field.name for field in file.GetLayer().schema] == ["side", "area", "ratio", "cases", "controls"]
    assert {feature["side"] for feature in file.GetLayer()} == {"higher", "lower"}


@pytest.mark.parametrize("path", sorted((HERE / "models").glob("*.json")), ids=lambda path: path.stem)
def test_a_stored_model_opens_whole(path, tmp_path):
    stored = json.loads(path.read_text(encoding="utf-8"))
    rasters = dict(COVARIATES=EXAMPLES / "elevation.tif", CATEGORIES=EXAMPLES / "vegetation.tif")
    run("estimateintensity", INPUT=NESTS, WINDOW=SANCTUARY, MODEL=path, CELL_SIZE=100, OUTPUT=tmp_path / "map.tif",
        **(rasters if "trend" in stored else {}))
    used = json.loads(gdal.Open(str(tmp_path / "map.tif")).GetMetadataItem("MODEL"))
    assert {key: used.get(key) for key in stored if key != "version"} == {
        key: value for key, value in stored.items() if key != "version"}
