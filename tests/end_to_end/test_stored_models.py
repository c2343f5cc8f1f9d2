"""Each release's model files, run on data of their kind."""
import json
from pathlib import Path

import pytest
from osgeo import gdal

from running.process import BLOCK, EXAMPLES, NESTS, SANCTUARY, geometries, run


def view_of_example(query):
    return f"""<OGRVRTDataSource><OGRVRTLayer name="view"><SrcDataSource>{EXAMPLES}/gorillas.gpkg</SrcDataSource>
        <SrcSQL>{query}</SrcSQL><LayerSRS>EPSG:32632</LayerSRS></OGRVRTLayer></OGRVRTDataSource>"""


SQUARES = view_of_example("""
    WITH RECURSIVE steps(k) AS (SELECT 0 UNION ALL SELECT k + 500 FROM steps WHERE 3500 > k),
    squares AS (SELECT AsGPB(BuildMbr(581000 + x.k, 674500 + y.k, 581500 + x.k, 675000 + y.k, 32632)) AS geom
                FROM steps x, steps y)
    SELECT geom, (SELECT count(*) FROM nests WHERE ST_Within(nests.geom, squares.geom)) AS nests FROM squares""")
STRATA = view_of_example("""
    SELECT block.geom FROM block UNION ALL
    SELECT AsGPB(ST_Difference(sanctuary.geom, block.geom)) FROM sanctuary, block""")


def survey_for(stored, folder):
    """An algorithm, and data of the kind that the model was fitted to."""
    if "lattice" in stored:
        places = [(round(nest.GetX(), -2), round(nest.GetY(), -2)) for nest in geometries(NESTS)]
        (folder / "rounded.csv").write_text("x,y\n" + "".join(f"{x},{y}\n" for x, y in places))
        return "estimateintensity", dict(INPUT=folder / "rounded.csv", WINDOW=SANCTUARY)
    fit = stored.get("log_gaussian", {})
    if fit.get("districts", {}).get("effects") == 1:
        (folder / "squares.vrt").write_text(SQUARES)
        return "krigecounts", dict(INPUT=folder / "squares.vrt", COUNT_FIELD="nests")
    if "plot_noise" in fit or "samples" in fit:
        survey = dict(INPUT=EXAMPLES / "plots.csv", COUNT_FIELD="nests", SEARCH_DISTANCE=100, REGION=SANCTUARY)
        if fit.get("samples", {}).get("distribution") == "tweedie":
            rows = [row.rsplit(",", 1) for row in survey["INPUT"].read_text().splitlines()[1:]]
            survey["INPUT"] = folder / "weights.csv"
            survey["INPUT"].write_text("plot,longitude,latitude,nests\n" + "".join(
                f"{plot},{int(nests) ** 1.1 * 2.7}\n" for plot, nests in rows))
        if "trend" in stored:
            (folder / "strata.vrt").write_text(STRATA)
            survey["STRATA"] = folder / "strata.vrt"
        return "krigecounts", survey
    if "barriers" in fit:
        return "estimateintensity", dict(INPUT=NESTS, WINDOW=SANCTUARY, BARRIERS=BLOCK)
    rasters = dict(COVARIATES=EXAMPLES / "elevation.tif", CATEGORIES=EXAMPLES / "vegetation.tif")
    return "estimateintensity", dict(INPUT=NESTS, WINDOW=SANCTUARY, **(rasters if "trend" in stored else {}))


@pytest.mark.parametrize("path", sorted(Path(__file__).parent.glob("**/models/*.json")), ids=lambda path: path.stem)
def test_a_stored_model_opens_whole(path, tmp_path):
    stored = json.loads(path.read_text(encoding="utf-8"))
    algorithm, survey = survey_for(stored, tmp_path)
    run(algorithm, **survey, MODEL=path, PREDICTOR=int("log_gaussian" in stored), CELL_SIZE=100,
        OUTPUT=tmp_path / "map.tif")
    used = json.loads(gdal.Open(str(tmp_path / "map.tif")).GetMetadataItem("MODEL"))
    # A whole map works out this part of its errors from its own points, and adds it for the tiles.
    if "unresolved" not in stored.get("log_gaussian", {}):
        used.get("log_gaussian", {}).pop("unresolved", None)
    # A map has no use for the survey's mean. The next test reads that.
    kept = {key: value for key, value in stored.items() if key not in ("version", "survey")}
    assert {key: used.get(key) for key in kept} == kept


def test_a_stored_model_gives_simulations_the_mean_of_its_survey(tmp_path):
    path = Path(__file__).parent / "release-1.2/models/samples.json"
    mean = json.loads(path.read_text(encoding="utf-8"))["survey"]["intensity"] * 1e6
    common = dict(WINDOW=SANCTUARY, MODEL=path, OUTPUT=tmp_path / "points.gpkg")
    assert run("simulate", **common)["COUNT"] == run("simulate", **common, INTENSITY=mean)["COUNT"] > 0
