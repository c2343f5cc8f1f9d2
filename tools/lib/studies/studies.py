"""Runs the simulation studies of tests/studies, and picks rows from their results."""
from __future__ import annotations

import io
import subprocess
from typing import Any

import numpy as np

from running.process import BUILD


def study(name: str, patterns: int) -> Any:
    program = BUILD / "tests" / "studies"
    text = subprocess.run([program, name, str(patterns)], stdout=subprocess.PIPE, text=True, check=True).stdout
    return np.genfromtxt(io.StringIO(text), delimiter=",", names=True, dtype=None, encoding="utf-8")


def where(table: Any, **values: object) -> Any:
    return table[np.all([table[name] == value for name, value in values.items()], axis=0)]
