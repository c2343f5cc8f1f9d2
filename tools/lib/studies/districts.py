"""Sums real patterns into districts, and asks how well their points and other boundaries are recovered."""
from __future__ import annotations

import os
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np

from manual.tables import markdown, put
from running import layers
from running.process import Map, run
from studies import real_patterns
from studies.accuracy import CELLS_ACROSS, counts_on, cover_of, gain_over, within

# How many districts are counted, and how many zones are drawn across them.
BOUNDARIES = ((20, 40), (60, 40), (200, 100))


def nearest_ground(seats: Any, window: Any) -> list[Any]:
    """The part of the window that is nearest to each seat."""
    reach = 10 * np.ptp(np.reshape(window.GetEnvelope(), (2, 2)), axis=1).max()
    shapes = []
    for seat in seats:
        shape = layers.square(-reach / 2, -reach / 2, reach)
        for other in seats[np.argsort(np.linalg.norm(seats - seat, axis=1))[1:]]:
            towards = reach * (seat - other) / np.linalg.norm(seat - other)
            middle, across = (seat + other) / 2, towards[::-1] * (1, -1)
            shape = shape.Intersection(layers.polygon(
                [middle + across, middle + across + towards, middle - across + towards, middle - across]))
        shapes.append(shape.Intersection(window).Buffer(0))
    return shapes


def divided(xy: Any, window: Any, number: int, random: Any) -> tuple[list[Any], Any]:
    """Districts that are smaller where the points are dense, and their counts."""
    _, right, _, top = window.GetEnvelope()
    corner = (right, top) - layers.ORIGIN
    anywhere = random.uniform(0, corner, (20 * number, 2))
    among = random.permutation(xy)[:number // 2]
    among += random.normal(0, corner / 200, among.shape)
    seats = np.vstack([among, anywhere[within(anywhere, window)][:number - len(among)]])
    counts = np.bincount(np.linalg.norm(xy[:, None] - seats, axis=2).argmin(1), minlength=len(seats))
    shapes = nearest_ground(seats, window)
    kept = [k for k, shape in enumerate(shapes) if shape.Area() > 0]
    return [shapes[k] for k in kept], counts[kept]


def judge(xy: Any, window: Any, number: int, others: int) -> list[float]:
    """The gains of the map and of a choropleth; the zones' error over that of sharing by area, and their coverage."""
    random = np.random.default_rng(number)
    shapes, counts = divided(xy, window, number, random)
    zones, truth = divided(xy, window, others, random)
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        survey = {"INPUT": layers.write(work / "districts.gpkg", shapes, counts), "COUNT_FIELD": "count",
                  "PREDICTOR": 1}
        region = layers.write(work / "region.gpkg", [window])
        grid = Map.read(run("krigecounts", **survey, REGION=region, AREA_UNIT=4, OUTPUT=work / "map.tif",
                            CELL_SIZE=np.sqrt(window.Area()) / CELLS_ACROSS)["OUTPUT"])
        covers = np.array([cover_of(grid, layers.write(work / "one.gpkg", [shape])) for shape in shapes])
        out = run("zonetotals", **survey, ZONES=layers.write(work / "zones.gpkg", zones), OUTPUT=work / "totals.gpkg")
        total, lower, upper = (layers.column(out["OUTPUT"], field) for field in ("total", "lower", "upper"))
    densities = counts / [shape.Area() for shape in shapes]
    choropleth = np.tensordot(densities, covers, 1) / np.maximum(covers.sum(0), 1e-9) * grid.cell**2
    flat = len(xy) * grid.cell**2 / window.Area()
    gains = [gain_over(flat, values, counts_on(grid, xy), covers.sum(0)) for values in (grid.values, choropleth)]
    by_area = np.array([[zone.Intersection(shape).Area() for shape in shapes] for zone in zones]) @ densities
    return [*gains, np.abs(total - truth).sum() / np.abs(by_area - truth).sum(),
            np.mean((lower <= truth) & (truth <= upper))]


def judge_pattern(name: str) -> list[list[float]]:
    xy, window = real_patterns.load(name)
    return [judge(xy[within(xy, window)], window, *boundaries) for boundaries in BOUNDARIES]


def districts(docs: Path, patterns: int | None) -> None:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = np.array(list(pool.map(judge_pattern, list(real_patterns.PATTERNS)[:patterns])))
    rows = [[*boundaries, f"{ours.mean():.3f}", f"{plain.mean():.3f}", f"{errors.mean():.2f}",
             f"{100 * covered.mean():.0f} %", f"{100 * covered.min():.0f} %"]
            for boundaries, (ours, plain, errors, covered) in zip(BOUNDARIES, results.transpose(1, 2, 0))]
    put(docs / "accuracy.md", "districts", markdown(
        ["Districts", "Zones", "Gain of the map", "Of a choropleth", "Zones' error", "Covered", "In the worst pattern"],
        rows))
