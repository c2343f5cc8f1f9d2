"""Draws maps of the gorilla nests."""
from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.colors import PowerNorm
from matplotlib.figure import Figure

from running.process import BLOCK, NESTS, SANCTUARY, Map, geometries

CREDIT = "Gorilla nests: Wildlife Conservation Society, Takamanda-Mone Landscape Project"


def draw(axes: Any, raster: object, title: str, label: str = "Nests per km²", hidden: bool = False,
         nests: bool = True, **colours: object) -> None:
    shown = Map.read(raster)
    # On a linear scale, a few sharp peaks would leave the rest of the map dark.
    style = colours or {"norm": PowerNorm(0.5, vmin=0, vmax=800)}
    image = axes.imshow(shown.values, extent=shown.extent, interpolation="nearest", **style)
    axes.figure.colorbar(image, ax=axes, label=label, shrink=0.7, extend="max")
    sanctuary, block = geometries(SANCTUARY)[0], geometries(BLOCK)[0]
    axes.plot(*np.transpose(sanctuary.GetGeometryRef(0).GetPoints()), color="0.3", linewidth=0.7)
    if hidden:
        axes.plot(*np.transpose(block.GetGeometryRef(0).GetPoints()), color="#ff5533", linewidth=1.2)
    for within, colour in ((False, "white"), (True, "#ff5533" if hidden else "white")):
        places = [nest.GetPoint_2D() for nest in geometries(NESTS) if nests and block.Contains(nest) == within]
        axes.scatter([x for x, _ in places], [y for _, y in places], s=2, c=colour, edgecolors="black", linewidths=0.1)
    left, _, bottom, _ = shown.extent
    axes.plot([left, left + 1000], [bottom + 60] * 2, color="black", linewidth=2)
    axes.text(left + 500, bottom + 130, "1 km", ha="center", fontsize=8)
    axes.set_title(title, fontsize=11)
    axes.set_axis_off()


def save(path: Path, panels: list[dict[str, Any]], columns: int = 1, width: float = 7.5) -> None:
    rows = -(-len(panels) // columns)
    figure = Figure(figsize=(width * columns, 0.75 * width * rows), layout="constrained")
    for number, panel in enumerate(panels):
        draw(figure.add_subplot(rows, columns, number + 1), **panel)
    figure.supxlabel(CREDIT, fontsize=7, color="0.4")
    figure.savefig(path, dpi=110)
