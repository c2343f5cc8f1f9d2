"""Calls the built plugin through qgis_process, and reads what it wrote."""
from __future__ import annotations

import json
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, ogr

gdal.UseExceptions()

ROOT = Path(__file__).resolve().parents[3]
BUILD = Path(os.environ.get("PPKRIGE_BUILD", ROOT / "build"))
EXAMPLES = ROOT / "examples"
NESTS, SANCTUARY, BLOCK = (f"{EXAMPLES}/gorillas.gpkg|layername={name}" for name in ("nests", "sanctuary", "block"))


def command(algorithm: str, **parameters: object) -> list[str]:
    name = algorithm if ":" in algorithm or algorithm.endswith(".model3") else f"ppkrige:{algorithm}"
    words = [f"{key}={item}" for key, value in parameters.items()
             for item in (value if isinstance(value, list) else [value])]
    return [str(ROOT / "tools" / "qgis-process"), "run", name, "--json", "--", *words]


def run(algorithm: str, **parameters: object) -> dict[str, Any]:
    done = subprocess.run(command(algorithm, **parameters), capture_output=True, encoding="utf-8")
    if done.returncode:
        raise RuntimeError(f"{algorithm} ended with status {done.returncode}: {done.stdout}{done.stderr}")
    return json.loads(done.stdout[done.stdout.index("{"):])["results"]


@dataclass(frozen=True)
class Map:
    """Values with NaN for no data, and their left, right, bottom and top."""

    values: Any
    extent: tuple[float, float, float, float]

    @staticmethod
    def read(path: object) -> Map:
        image = gdal.Open(str(path))
        left, cell, _, top, _, _ = image.GetGeoTransform()
        band = image.GetRasterBand(1)
        values = np.where(band.GetMaskBand().ReadAsArray() > 0, band.ReadAsArray(), np.nan)
        return Map(values, (left, left + cell * image.RasterXSize, top - cell * image.RasterYSize, top))

    @property
    def cell(self) -> float:
        return (self.extent[1] - self.extent[0]) / self.values.shape[1]


def geometries(layer: str) -> list[Any]:
    path, _, name = layer.partition("|layername=")
    source = ogr.Open(path)
    return [feature.GetGeometryRef().Clone() for feature in source.GetLayer(name or 0)]
