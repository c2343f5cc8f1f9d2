"""Maps part of each real pattern, and scores the maps on the rest, against those of spatstat and mgcv."""
from __future__ import annotations

import hashlib
import os
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Sequence

import numpy as np
from osgeo import gdal, ogr

from manual.tables import markdown, put
from running import layers
from running.process import BUILD, Map, run
from studies import real_patterns

RIVALS = ("diggle", "likelihood", "cronie", "scott", "gam")
CELLS_ACROSS = 192


def joined(pieces: Sequence[Any]) -> Any:
    whole = ogr.Geometry(ogr.wkbMultiPolygon)
    for piece in pieces:
        for polygon in ogr.ForceToMultiPolygon(piece):
            whole.AddGeometry(polygon)
    return whole


def within(xy: Any, area: Any) -> Any:
    prepared = area.CreatePreparedGeometry()
    return np.array([prepared.Intersects(ogr.CreateGeometryFromWkt(f"POINT({x} {y})")) for x, y in xy + layers.ORIGIN])


def counts_on(grid: Map, xy: Any) -> Any:
    left, right, bottom, top = grid.extent
    x, y = (xy + layers.ORIGIN).T
    return np.histogram2d(-y, x, grid.values.shape, [(-top, -bottom), (left, right)])[0]


def cover_of(grid: Map, layer: Path) -> Any:
    """The share of each cell that the layer covers, from 16 samples."""
    left, right, bottom, top = grid.extent
    rows, cols = grid.values.shape
    fine = gdal.Rasterize("", str(layer), format="MEM", outputBounds=[left, bottom, right, top], width=4 * cols,
                          height=4 * rows, burnValues=[1], outputType=gdal.GDT_Byte)
    return fine.ReadAsArray().reshape(rows, 4, cols, 4).mean((1, 3))


def rings_of(area: Any) -> list[Any]:
    """As spatstat wants them: open, and anticlockwise unless they are holes."""
    rings = []
    for polygon in area:
        for number, ring in enumerate(polygon):
            xy = np.array(ring.GetPoints())[:-1, :2]
            x, y = (xy - xy[0]).T
            anticlockwise = np.sum(x * np.roll(y, -1) - y * np.roll(x, -1)) > 0
            rings.append(xy if anticlockwise == (number == 0) else xy[::-1])
    return rings


def ring_table(area: Any, corner: Any, unit: float) -> Any:
    """A row for each vertex, with the number of its ring first."""
    return np.concatenate([np.insert((ring - corner) / unit, 0, number, axis=1)
                           for number, ring in enumerate(rings_of(area))])


def run_in_r(name: str, tables: dict[str, Any]) -> Path:
    """The folder of a script's results. They take minutes, so they are kept under a hash of their input."""
    script = Path(__file__).with_name(name)
    content = script.read_bytes() + b"".join(table.tobytes() for table in tables.values())
    folder = BUILD / "rivals" / hashlib.sha256(content).hexdigest()[:16]
    if not (folder / "done").exists():
        folder.mkdir(parents=True, exist_ok=True)
        for file, table in tables.items():
            np.savetxt(folder / f"{file}.txt", table, "%.10g")
        subprocess.run(["Rscript", script, folder], env={**os.environ, "OMP_NUM_THREADS": "1"}, check=True)
        (folder / "done").touch()
    return folder


def gain_over(flat: float, values: Any, counts: Any, cover: Any) -> float:
    """In nats a point. A little of the flat map is mixed in, so that one point on empty ground costs a finite sum."""
    ratio = 0.98 * np.nan_to_num(values) / flat + 0.02
    return float(np.sum(counts * np.log(ratio) - flat * cover * (ratio - 1)) / counts.sum())


@dataclass(frozen=True)
class Trial:
    """Points to map and points to score on, each with the ground that they were seen on."""

    region: Any
    given: Any
    surveyed: Any
    withheld: Any
    scored: Any

    @staticmethod
    def hidden(xy: Any, window: Any, squares: int) -> Trial:
        black, white = (joined(pieces) for pieces in real_patterns.board(window, squares))
        seen = within(xy, black)
        return Trial(window, xy[seen], black, xy[~seen & within(xy, white)], white)

    @staticmethod
    def thinned(xy: Any, window: Any) -> Trial:
        places, place = np.unique(xy, axis=0, return_inverse=True)
        seen = (np.random.default_rng(1).random(len(places)) < 0.5)[place.ravel()]
        return Trial(window, xy[seen], joined([window]), xy[~seen], window)

    def rivals(self, grid: Map, cover: Any) -> list[Any]:
        """Their maps, per cell."""
        corner = np.array([grid.extent[0], grid.extent[2]])
        tables = {"points": (self.given + layers.ORIGIN - corner) / grid.cell,
                  "rings": ring_table(self.surveyed, corner, grid.cell),
                  "counts": counts_on(grid, self.given)[::-1], "area": cover[::-1]}
        folder = run_in_r("rivals.R", tables)
        return [np.loadtxt(folder / f"{name}.map")[::-1] for name in RIVALS]

    def gains(self, with_rivals: bool = True) -> list[float]:
        """Of the log-Gaussian map, the linear one and the rivals', over a flat map, in nats a point."""
        with tempfile.TemporaryDirectory() as folder:
            work = Path(folder)
            surveyed = layers.write(work / "surveyed.gpkg", [self.surveyed])
            survey = {"INPUT": layers.write_points(work / "points.gpkg", self.given), "WINDOW": surveyed,
                      "REGION": layers.write(work / "region.gpkg", [self.region]), "AREA_UNIT": 4,
                      "CELL_SIZE": np.sqrt(self.region.Area()) / CELLS_ACROSS, "OUTPUT": work / "map.tif"}
            ours = [Map.read(run("predictintensity", **survey, PREDICTOR=predictor)["OUTPUT"]) for predictor in (1, 0)]
            grid = ours[0]
            maps = [each.values for each in ours] + (self.rivals(grid, cover_of(grid, surveyed)) if with_rivals else [])
            scored = cover_of(grid, layers.write(work / "scored.gpkg", [self.scored]))
        flat = len(self.given) * grid.cell**2 / self.surveyed.Area()
        counts = counts_on(grid, self.withheld)
        return [gain_over(flat, values, counts, scored) for values in maps]


def gains_on(name: str) -> list[list[float]]:
    xy, window = real_patterns.load(name)
    xy = xy[within(xy, window)]
    return [Trial.hidden(xy, window, 12).gains(), Trial.thinned(xy, window).gains(),
            Trial.hidden(xy, window, 4).gains(with_rivals=False)]


def accuracy(docs: Path, patterns: int | None) -> None:
    names = list(real_patterns.PATTERNS)[:patterns]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        hidden, thinned, gaps = (np.array(task) for task in zip(*pool.map(gains_on, names)))
    table = np.column_stack([hidden[:, :2], hidden[:, 2:].max(1), thinned[:, :2], thinned[:, 2:].max(1), gaps])
    table = np.vstack([table, table.mean(0)]).round(3) + 0
    put(docs / "accuracy.md", "patterns", markdown(
        ["Pattern", "Hidden: log-Gaussian", "Linear", "Best rival", "Thinned: log-Gaussian", "Linear", "Best rival",
         "Wide gaps: log-Gaussian", "Linear"],
        ([name, *(f"{gain:.3f}" for gain in row)] for name, row in zip([*names, "**Mean**"], table))))
    put(docs / "accuracy.md", "rivals", markdown(
        ["Mean gain", "Kernel: Diggle", "Likelihood", "Cronie and van Lieshout", "Scott", "GAM"],
        ([task, *(f"{gain:.3f}" for gain in gains[:, 2:].mean(0))]
         for task, gains in (("Hidden", hidden), ("Thinned", thinned)))))
