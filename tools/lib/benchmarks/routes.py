"""A very detailed coast, and a very long network."""
from __future__ import annotations

import numpy as np
from osgeo import ogr

from running import layers


def with_vertices(kind: int, xy: np.ndarray) -> ogr.Geometry:
    shape = ogr.Geometry(kind)
    for x, y in xy + layers.ORIGIN:
        shape.AddPoint_2D(x, y)
    return shape


def islands(side: float, vertices: int, xy: np.ndarray) -> tuple[list[ogr.Geometry], np.ndarray]:
    """Sixteen, with inlets and headlands at every scale. They take about a quarter of a square.

    With them come those of the points that are in the water.
    """
    random = np.random.default_rng(1)
    count = vertices // 16
    turn = np.linspace(0, 2 * np.pi, count, endpoint=False)
    waves = np.arange(count // 2 + 1)
    shapes = []
    for centre in (np.indices((4, 4)).reshape(2, -1).T + 0.5) * side / 4:
        rough = np.fft.irfft(np.exp(2j * np.pi * random.random(len(waves))) * waves / (25 + waves**2) ** 1.15, count)
        radius = side / 4 * (0.28 + 0.2 * rough / np.abs(rough).max())
        shore = centre + radius[:, None] * np.column_stack([np.cos(turn), np.sin(turn)])
        shapes.append(ogr.Geometry(ogr.wkbPolygon))
        shapes[-1].AddGeometry(with_vertices(ogr.wkbLinearRing, np.vstack([shore, shore[:1]])))
        east, north = (xy - centre).T
        xy = xy[np.hypot(east, north) > np.interp(np.arctan2(north, east), turn, radius, period=2 * np.pi)]
    return shapes, xy


def city(kilometres: float, points: int) -> tuple[list[ogr.Geometry], np.ndarray]:
    """Blocks of 100 m, each side a line of its own, and clustered points on them."""
    blocks = round(np.sqrt(5 * kilometres))
    corners = 100.0 * np.indices((blocks, blocks)).reshape(2, -1).T
    streets = [with_vertices(ogr.wkbLineString, np.array([corner, corner + step]))
               for corner in corners for step in 100 * np.eye(2)]
    random = np.random.default_rng(1)
    centres = random.random((points // 50, 2)) * 100 * blocks
    spreads = np.exp(random.uniform(np.log(30), np.log(2000), len(centres)))
    cluster = random.integers(len(centres), size=points)
    xy = (centres[cluster] + random.normal(size=(points, 2)) * spreads[cluster, None]) % (100 * blocks)
    across = np.arange(points), random.integers(2, size=points)
    xy[across] -= xy[across] % 100
    return streets, xy
