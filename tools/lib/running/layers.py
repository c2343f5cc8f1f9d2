"""Writes test surveys as GeoPackages. Coordinates are in metres from a corner in UTM zone 32 N."""
from __future__ import annotations

import sqlite3
from contextlib import closing
from pathlib import Path
from typing import Any, Iterable

import numpy as np
from osgeo import ogr, osr

ORIGIN = np.array([500_000.0, 5_300_000.0])


def polygon(corners: Any) -> Any:
    ring = np.asarray([*corners, corners[0]]) + ORIGIN
    return ogr.CreateGeometryFromWkb(b"\1" + np.array([3, 1, len(ring)], "<u4").tobytes() + ring.tobytes())


def point(place: Any) -> Any:
    return ogr.CreateGeometryFromWkb(b"\1\1\0\0\0" + (place + ORIGIN).tobytes())


def line(vertices: Any) -> Any:
    path = np.asarray(vertices) + ORIGIN
    return ogr.CreateGeometryFromWkb(b"\1" + np.array([2, len(path)], "<u4").tobytes() + path.tobytes())


def square(x: float, y: float, side: float) -> Any:
    return polygon([(x, y), (x + side, y), (x + side, y + side), (x, y + side)])


def chequerboard(side: float, squares: int) -> list[Any]:
    step = side / squares
    return [square(i * step, j * step, step) for i in range(squares) for j in range(squares) if (i + j) % 2 == 0]


def write(path: Path, geometries: Iterable[Any], counts: Any = None, kind: int = ogr.wkbMultiPolygon,
          indexed: bool = True) -> Path:
    path.unlink(missing_ok=True)
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(32632)
    file = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    layer = file.CreateLayer("data", crs, kind, [f"SPATIAL_INDEX={'YES' if indexed else 'NO'}"])
    layer.CreateField(ogr.FieldDefn("count", ogr.OFTInteger))
    layer.StartTransaction()
    for number, geometry in enumerate(geometries):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(ogr.ForceTo(geometry, kind))
        if counts is not None:
            feature["count"] = int(counts[number])
        layer.CreateFeature(feature)
    layer.CommitTransaction()
    return path


def write_points(path: Path, xy: Any) -> Path:
    """Straight into the table, since millions of features take minutes through GDAL's Python bindings."""
    write(path, [], kind=ogr.wkbPoint, indexed=False)
    head = b"GP\0\1" + (32632).to_bytes(4, "little") + b"\1\1\0\0\0"
    with closing(sqlite3.connect(path)) as file, file:
        file.executemany("INSERT INTO data (geom) VALUES (?)", ((head + row.tobytes(),) for row in xy + ORIGIN))
    return path


def thomas(side: float, kappa: float = 1e-5, mu: float = 50, sigma: float = 50, seed: int = 1) -> Any:
    random = np.random.default_rng(seed)
    parents = random.uniform(-5 * sigma, side + 5 * sigma, (random.poisson(kappa * (side + 10 * sigma) ** 2), 2))
    xy = np.repeat(parents, random.poisson(mu, len(parents)), axis=0)
    xy += random.normal(0, sigma, xy.shape)
    return xy[((xy > 0) & (xy < side)).all(1)]


def column(path: object, name: str) -> Any:
    file = ogr.Open(str(path))
    return np.array([feature[name] for feature in file.GetLayer()], dtype=float)
