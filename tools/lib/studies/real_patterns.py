"""Real point patterns from R's spatstat.data and datasets, in metres."""
from __future__ import annotations

import subprocess
from typing import Any

import numpy as np

from running import layers

# The R expression for each, and the metres that its unit is taken as. Cells and galaxies are mapped like trees.
PATTERNS = {
    "amacrine": ("amacrine", 662), "bei": ("bei", 1), "bramblecanes": ("bramblecanes", 9), "btb": ("btb", 1000),
    "chorley": ("chorley", 1000), "clmfires": ("clmfires", 1000), "gorillas": ("gorillas", 1),
    "hickory": ("split(lansing)$hickory", 282), "longleaf": ("longleaf", 1), "maple": ("split(lansing)$maple", 282),
    "nbfires": ("nbfires", 400), "paracou": ("paracou", 1), "redwood": ("redwoodfull", 40),
    "shapley": ("shapley", 1000), "stonetools": ("stonetools", 1),
    "blackoak": ("split(lansing)$blackoak", 282), "bronzefilter": ("bronzefilter", 100),
    "chicago": ("as.ppp(chicago)", 0.3048), "gordon": ("gordon", 1), "humberside": ("humberside", 100),
    "mucosa": ("mucosa", 1000), "murchison": ("murchison$gold", 1),
    "quakes": ("with(datasets::quakes, ppp(long, lat, c(165, 189), c(-39, -10)))", 10000),
    "sporophores": ("sporophores", 1), "urkiola": ("urkiola", 1),
}


def r_output(program: str) -> str:
    script = f"suppressMessages(library(spatstat)); {program}"
    return subprocess.run(["Rscript", "-e", script], capture_output=True, text=True, check=True).stdout


def load(name: str) -> tuple[Any, Any]:
    return evaluate(*PATTERNS[name])


def evaluate(expression: str, metres: float) -> tuple[Any, Any]:
    """The points, from the window's bottom left, and the window."""
    text = r_output(f"options(digits=12); found <- {expression}; cat(rbind(found$x, found$y)); "
                    "for (ring in as.polygonal(Window(found))$bdry) cat('|', rbind(ring$x, ring$y))")
    points, *rings = (np.array(part.split(), dtype=float).reshape(-1, 2) for part in text.split("|"))
    corner = np.concatenate(rings).min(0)
    window = layers.polygon((rings[0] - corner) * metres)
    for ring in rings[1:]:
        window = window.SymDifference(layers.polygon((ring - corner) * metres))
    return (points - corner) * metres, window


def streets_of_chicago() -> list[Any]:
    """In the frame of its points."""
    text = r_output("options(digits=12); ends <- as.psp(domain(chicago))$ends; frame <- Window(chicago); "
                    "cat(t(ends) - c(frame$xrange[1], frame$yrange[1]))")
    return [layers.line(ends * PATTERNS["chicago"][1]) for ends in np.array(text.split(), float).reshape(-1, 2, 2)]


def board(window: Any, squares: int) -> tuple[list[Any], list[Any]]:
    """The window's pieces on the black and on the white squares of a board of about squares² of them."""
    step = np.sqrt(window.Area()) / squares
    _, right, _, top = window.GetEnvelope()
    colours: tuple[list[Any], list[Any]] = ([], [])
    for i, j in np.ndindex(*np.ceil(((right, top) - layers.ORIGIN) / step).astype(int)):
        piece = layers.square(i * step, j * step, step).Intersection(window)
        if piece.Area() > 1e-3 * step**2:
            colours[(i + j) % 2].append(piece.Buffer(0))
    return colours
