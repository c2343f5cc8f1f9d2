"""Walks simulated transects through the gorilla nests, and draws their table in docs/accuracy.md."""
from __future__ import annotations

import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import ogr

from manual.tables import markdown, put
from running.process import EXAMPLES, NESTS, SANCTUARY, geometries, run
from studies.studies import study, where

SPACING = 200
SCALE = 25
TRUNCATION = 60


def write_survey(path: Path, seed: int, bearing: float = 0) -> None:
    """Parallel lines with a random start, and the nests seen from them with half-normal chances."""
    random = np.random.default_rng(seed)
    sanctuary = geometries(SANCTUARY)[0]
    # In the turned plane, x is across the lines and y along them.
    turn = np.array([[np.cos(bearing), np.sin(bearing)], [-np.sin(bearing), np.cos(bearing)]])
    outline = np.array(sanctuary.GetGeometryRef(0).GetPoints())[:, :2] @ turn
    (left, bottom), (right, top) = outline.min(0), outline.max(0)
    nests = np.array([nest.GetPoint_2D() for nest in geometries(NESTS)]) @ turn

    def place(x: float, y: float) -> str:
        return "{} {}".format(*turn @ [x, y])

    path.unlink(missing_ok=True)
    file = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    sightings, lines = (file.CreateLayer(name, sanctuary.GetSpatialReference(), kind, ["SPATIAL_INDEX=NO"])
                        for name, kind in (("sightings", ogr.wkbPoint), ("transects", ogr.wkbMultiLineString)))
    sightings.CreateField(ogr.FieldDefn("distance", ogr.OFTReal))
    for x in np.arange(left + random.uniform(0, SPACING), right, SPACING):
        line = ogr.CreateGeometryFromWkt(f"LINESTRING({place(x, bottom)}, {place(x, top)})").Intersection(sanctuary)
        feature = ogr.Feature(lines.GetLayerDefn())
        feature.SetGeometry(ogr.ForceToMultiLineString(line))
        lines.CreateFeature(feature)
        distances = np.abs(nests[:, 0] - x)
        for k in np.flatnonzero(random.random(len(nests)) < np.exp(-(distances / SCALE) ** 2 / 2)):
            feature = ogr.Feature(sightings.GetLayerDefn())
            feature.SetGeometry(ogr.CreateGeometryFromWkt(f"POINT({place(x, nests[k, 1])})"))
            feature["distance"] = round(distances[k], 1)
            sightings.CreateFeature(feature)


def analyse(survey: Path, **outputs: object) -> dict[str, Any]:
    return run("distancesampling", INPUT=f"{survey}|layername=sightings", TRANSECTS=f"{survey}|layername=transects",
               REGION=SANCTUARY, DISTANCE_FIELD="distance", TRUNCATION=TRUNCATION, **outputs)


def row(name: str, ratio: Any, covered: Any, design_ratio: Any, *more: str) -> list[str]:
    return [name, f"{ratio.mean():.2f} ± {ratio.std():.2f}", f"{100 * covered.mean():.0f} %", *more,
            f"{design_ratio.mean():.2f} ± {design_ratio.std():.2f}"]


def gorilla_row(name: str, work: Path, bearings: Any) -> list[str]:
    truth, area = len(geometries(NESTS)), geometries(SANCTUARY)[0].GetArea() / 1e6
    runs = []
    for seed, bearing in enumerate(bearings):
        write_survey(work / "survey.gpkg", seed, bearing)
        out = analyse(work / "survey.gpkg", OUTPUT=work / "map.tif")
        runs.append((out["TOTAL"] / truth, out["LOWER"] <= truth <= out["UPPER"], area * out["DESIGN_DENSITY"] / truth))
    ratio, covered, design_ratio = np.transpose(runs)
    return row(name, ratio, covered, design_ratio, "–")


def transects(docs: Path, patterns: int | None) -> None:
    surveys = patterns or 100
    table = study("transects", surveys)
    trials = {name: where(table, survey=name) for name in dict.fromkeys(table["survey"].tolist())}
    rows = [row(name, runs["ratio"], runs["covered"], runs["design_ratio"], f"{100 * runs['zones'].mean():.0f} %")
            for name, runs in trials.items()]
    with tempfile.TemporaryDirectory() as folder:
        rows += [gorilla_row("The gorilla nests", Path(folder), np.linspace(0, np.pi, surveys, endpoint=False)),
                 gorilla_row("The same with lines from south to north", Path(folder), np.zeros(surveys))]
    put(docs / "accuracy.md", "trials", markdown(
        ["Survey", "Total over truth", "Covered", "Zones covered", "Conventional over truth"], rows))


if __name__ == "__main__":
    write_survey(EXAMPLES / "transects.gpkg", seed=1)
