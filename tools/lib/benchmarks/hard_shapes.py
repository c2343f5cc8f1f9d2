"""Surveys whose size or shape is hard on some part of the work."""
from __future__ import annotations

import json
from pathlib import Path
from typing import Any, Iterator

import numpy as np
from osgeo import ogr

from running import layers


def hard_shapes(work: Path) -> Iterator[tuple[str, str, dict[str, Any]]]:
    random = np.random.default_rng(1)

    def survey(xy: Any, window: list[Any]) -> dict[str, Any]:
        return {"INPUT": layers.write_points(work / "points.gpkg", xy), "WINDOW": layers.write(work / "w.gpkg", window)}

    def mapped(name: str, xy: Any, window: list[Any]) -> tuple[str, str, dict[str, Any]]:
        return name, "predictintensity", survey(xy, window)

    ground = [layers.square(0, 0, 2e4)]
    clusters = layers.thomas(2e4)
    yield mapped("10 million points", layers.thomas(141_400), [layers.square(0, 0, 141_400)])
    yield mapped("A million points in one cluster", random.normal(1e4, 100, (10**6, 2)), ground)
    yield mapped("A million points at one location", np.full((10**6, 2), 9999.0), ground)
    angle = np.linspace(0, 2 * np.pi, 10**6, endpoint=False)
    radius = 8000 + sum(600 / 1.6**k * np.sin(3 * 2**k * angle + k) for k in range(15))
    coast = [layers.polygon(1e4 + (radius * np.array([np.cos(angle), np.sin(angle)])).T)]
    yield mapped("A coastline of a million vertices", clusters, coast)
    corners = 40 * np.column_stack(np.divmod(random.choice(500**2, 50_000, replace=False), 500))
    yield mapped("50,000 plots of 20 m", clusters, [layers.square(x, y, 20) for x, y in corners])
    strip = layers.polygon([(0, 0), (60, 0), (2e4, 19940), (2e4, 2e4), (19940, 2e4), (0, 60)])
    yield mapped("A diagonal strip, 28 km by 85 m", clusters, [strip])
    (work / "wide.json").write_text(json.dumps({"format": "ppkrige-model", "version": 1, "family": "lgcp",
                                                "parameters": {"variance": 1, "scale": 3e4}}))
    half = survey(clusters, layers.chequerboard(2e4, 40))
    yield "A range beyond the region", "predictintensity", {**half, "MODEL": work / "wide.json"}
    zones = layers.write(work / "zones.gpkg", [layers.square(620 * i, 620 * j, 620) for i, j in np.ndindex(32, 32)])
    yield "Totals of 1,024 zones", "zonetotals", {**half, "ZONES": zones}
    counts = np.histogram2d(*clusters.T, bins=np.arange(0, 20001, 100))[0][::2, ::2].ravel()
    plots = layers.write(work / "plots.gpkg", [layers.square(200 * i, 200 * j, 100) for i, j in np.ndindex(100, 100)],
                         counts)
    yield "Counts in 10,000 plots", "krigecounts", {"INPUT": plots, "COUNT_FIELD": "count"}
    herds = layers.thomas(1e5, 2.4e-8, 25, 1500)[:5000]
    herds[:, 0] = herds[:, 0] // 2000 * 2000 + 1000 + random.normal(0, 40, len(herds))
    lines = [layers.line([(x, 0), (x, 1e5)]) for x in range(1000, 100_000, 2000)]
    yield "5,000 km of transects, 5,000 sightings", "distancesampling", {
        "INPUT": layers.write_points(work / "points.gpkg", herds),
        "TRANSECTS": layers.write(work / "lines.gpkg", lines, kind=ogr.wkbLineString),
        "REGION": layers.write(work / "w.gpkg", [layers.square(0, 0, 1e5)])}
    case = random.random(len(clusters)) < 0.4 + 0.2 * clusters[:, 0] / 2e4
    yield "100,000 cases over 100,000 controls", "comparepatterns", {
        **survey(clusters[case], ground), "CONTROLS": layers.write_points(work / "controls.gpkg", clusters[~case])}
