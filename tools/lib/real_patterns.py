"""Real point patterns from R's spatstat.data, in metres."""
from __future__ import annotations

import subprocess
from typing import Any

import numpy as np

METRES_PER_UNIT = {"amacrine": 662, "bei": 1, "chorley": 1000, "gorillas": 1, "longleaf": 1, "redwoodfull": 40}


def r_output(program: str) -> str:
    script = f"suppressMessages(library(spatstat)); {program}"
    return subprocess.run(["Rscript", "-e", script], capture_output=True, text=True, check=True).stdout


def load(name: str) -> tuple[Any, Any]:
    """The points, and the corners of the window, from its bottom left."""
    text = r_output(f"options(digits=12); edge <- vertices(Window({name})); "
                    f"cat(rbind({name}$x, {name}$y), '|', rbind(edge$x, edge$y))")
    points, corners = (np.array(part.split(), dtype=float).reshape(-1, 2) for part in text.split("|"))
    return (points - corners.min(0)) * METRES_PER_UNIT[name], (corners - corners.min(0)) * METRES_PER_UNIT[name]
