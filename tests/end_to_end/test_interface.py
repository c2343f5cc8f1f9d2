"""What scripts and graphical models rely on.

interface.json and models/ are those of version 1.0, and each later one has a folder. Never change a release's files.
"""
import functools
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from osgeo import ogr

from running.process import BLOCK, EXAMPLES, NESTS, ROOT, SANCTUARY, run
from studies import comparisons
from studies import transects

HERE = Path(__file__).parent
RELEASES = {"1.0": HERE, "1.1": HERE / "release-1.1", "1.2": HERE / "release-1.2"}
# Options are given by number, so a label may be reworded. These were, and keep their meaning.
REWORDED = {"The paper's interpolator": "Count over area"}
FIELDS = {
    "paircorrelation": ["r", "g", "g_model"],
    "optimalmesh": ["count", "area", "intensity"],
    "zonetotals": ["observed", "surveyed", "total", "std_error", "lower", "upper", "density"],
    "crossvalidate": ["fold", "area", "observed", "predicted", "lower", "upper", "kernel", "flat"],
    "hotspots": ["rank", "area", "observed", "total", "lower", "upper", "density", "intensity"],
    "simulate": ["id"],
}


@functools.cache
def reference(*flags):
    return subprocess.run([sys.executable, "-B", ROOT / "tools/lib/reference.py", *flags], stdout=subprocess.PIPE,
                          encoding="utf-8", check=True).stdout


@pytest.mark.parametrize("folder", RELEASES.values(), ids=RELEASES)
def test_nothing_was_renamed_removed_reordered_or_made_required(folder):
    now = json.loads(reference("--json"))
    for algorithm, pinned in json.loads((folder / "interface.json").read_text(encoding="utf-8")).items():
        assert {name: now[algorithm].get(name) for name in pinned} == {
            name: REWORDED.get(kind, kind) for name, kind in pinned.items()}
        assert not [name for name, kind in now[algorithm].items() if name not in pinned and "required" in kind]


def test_the_core_names_no_parameter_and_each_option_that_it_marks_has_one():
    sources = [re.sub(r'"\s+"', "", path.read_text(encoding="utf-8")) for path in ROOT.glob("core/**/*.cpp")]
    words = " ".join(literal for source in sources for literal in re.findall(r'R"\(.*?\)"|"(?:\\.|[^"\n])*"', source))
    parameters = {name for algorithm in json.loads(reference("--json")).values() for name in algorithm}
    assert parameters & set(re.findall(r"\w+", words)) <= {"AIC"}
    key = (ROOT / "provider/framework/parameter_key.cpp").read_text(encoding="utf-8")
    assert set(re.findall(r"{([^{}]+)}", words)) == set(re.findall(r'{"([^"]+)", "[A-Z]', key))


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
