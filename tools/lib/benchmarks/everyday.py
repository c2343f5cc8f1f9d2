"""Times each algorithm on the real patterns, with automatic settings and every output."""
from __future__ import annotations

import sys
from pathlib import Path
from typing import Any, Iterator

import numpy as np
from osgeo import ogr

from running import layers
from running.process import EXAMPLES, SANCTUARY
from running.running_qgis import algorithm_called, seconds_of
from studies import real_patterns

ENDINGS = {"rasterDestination": "tif", "sink": "gpkg"}
Work = tuple[str, str, dict[str, Any]]


def under_both(works: list[Work]) -> Iterator[Work]:
    for label, algorithm, parameters in works:
        for number, predictor in enumerate(("linear", "log-Gaussian")):
            yield f"{label}, {predictor}", algorithm, {**parameters, "PREDICTOR": number}


def works_on(pattern: str, folder: Path) -> Iterator[Work]:
    xy, window = real_patterns.load(pattern)
    seen, hidden = real_patterns.board(window, 4)
    plots = real_patterns.board(window, 20)[0]
    x, y = (xy + layers.ORIGIN).T
    counts = [np.sum((x >= left) & (x < right) & (y >= bottom) & (y < top))
              for left, right, bottom, top in (plot.GetEnvelope() for plot in plots)]

    def file(name: str) -> Path:
        return folder / f"{pattern}-{name}.gpkg"

    whole = {"INPUT": layers.write_points(file("points"), xy), "WINDOW": layers.write(file("window"), [window])}
    half = {**whole, "WINDOW": layers.write(file("seen"), seen)}
    counted = {"INPUT": layers.write(file("plots"), plots, counts), "COUNT_FIELD": "count"}
    yield from under_both([
        ("Estimate", "estimateintensity", whole),
        ("Predict", "predictintensity", {**half, "REGION": whole["WINDOW"]}),
        ("Counts", "krigecounts", counted),
        ("Totals", "zonetotals", {**half, "ZONES": layers.write(file("zones"), seen + hidden)}),
        ("Hotspots", "hotspots", whole),
        ("Cross-validate", "crossvalidate", whole)])
    yield "Pair correlation", "paircorrelation", whole
    yield "Optimal mesh", "optimalmesh", whole
    case = np.random.default_rng(1).random(len(xy)) < 0.3 + 0.4 * xy[:, 0] / xy[:, 0].max()
    yield "Compare", "comparepatterns", {**whole, "INPUT": layers.write_points(file("cases"), xy[case]),
                                         "CONTROLS": layers.write_points(file("controls"), xy[~case])}
    fifths = layers.write(file("fifths"), map(layers.point, xy), 2001 + np.arange(len(xy)) % 5, ogr.wkbPoint)
    yield "Change, five years", "changeovertime", {**whole, "INPUT": fifths, "TIME_FIELD": "count"}
    yield "Five kinds", "mapbykind", {**whole, "INPUT": fifths, "KIND_FIELD": "count"}
    yield "Plan", "plansurvey", {**counted, "REGION": whole["WINDOW"], "NEW_PLOTS": 20,
                                 "NEW_RADIUS": window.Area() ** 0.5 / 100}
    if pattern == "chicago":
        streets = layers.write(file("streets"), real_patterns.streets_of_chicago(), kind=ogr.wkbLineString)
        yield "Along lines", "alonglines", {"INPUT": whole["INPUT"], "NETWORK": streets}
    if pattern == "gorillas":
        sightings, transects = (f"{EXAMPLES}/transects.gpkg|layername={name}" for name in ("sightings", "transects"))
        yield from under_both([("Distance sampling", "distancesampling",
                                {"INPUT": sightings, "TRANSECTS": transects, "REGION": SANCTUARY,
                                 "DISTANCE_FIELD": "distance"})])


def with_every_output(name: str, parameters: dict[str, Any], folder: Path) -> dict[str, Any]:
    values = dict(parameters)
    unsuited = {"OUTPUT_DISTRICTS", *(["OUTPUT_VARIANCE"] if parameters.get("PREDICTOR") else [])}
    algorithm = algorithm_called(name)
    for output in algorithm.destinationParameterDefinitions():
        if output.name() not in unsuited:
            ending = ENDINGS.get(output.type(), output.defaultFileExtension())
            values[output.name()] = folder / f"{name}-{output.name()}.{ending}"
            values[output.name()].unlink(missing_ok=True)
    return values


def everyday_seconds(folder: Path) -> dict[str, dict[str, float]]:
    """By work, and then by pattern."""
    times: dict[str, dict[str, float]] = {}
    for pattern in real_patterns.PATTERNS:
        for label, name, parameters in works_on(pattern, folder):
            times.setdefault(label, {})[pattern] = seconds_of(name, with_every_output(name, parameters, folder))
        print(pattern, *(f"{each[pattern]:.2f}" for each in times.values() if pattern in each), file=sys.stderr)
    return times
