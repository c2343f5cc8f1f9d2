"""Scores the ratio of two patterns: against sparr on real ones, and against the truth on simulated ones."""
from __future__ import annotations

import os
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from manual.tables import markdown, put
from running import layers
from running.process import NESTS, SANCTUARY, Map, run
from studies import real_patterns
from studies.accuracy import joined, ring_table, run_in_r, within
from studies.studies import study, where

FOLDS = 5

# The R expression for a pattern, the metres in its unit, and the expression for which of its points are the cases.
PAIRS = {
    "amacrine: on": ("amacrine", 662, "marks == 'on'"),
    "ants: Cataglyphis": ("ants", 0.15, "marks == 'Cataglyphis'"),
    "betacells: on": ("betacells", 1, "marks$type == 'on'"),
    "bramblecanes: new": ("bramblecanes", 9, "marks == '0'"),
    "btb: spoligotype 9": ("btb", 1000, "marks$spoligotype == '9'"),
    "chorley: larynx": ("chorley", 1000, "marks == 'larynx'"),
    "clmfires: lightning": ("clmfires", 1000, "marks$cause == 'lightning'"),
    "gorillas: major group": ("gorillas", 1, "marks$group == 'major'"),
    "gorillas: rainy season": ("gorillas", 1, "marks$season == 'rainy'"),
    "hamster: pyknotic": ("hamster", 250, "marks == 'pyknotic'"),
    "humberside: cases": ("humberside", 100, "marks == 'case'"),
    "hyytiala: pine": ("hyytiala", 1, "marks == 'pine'"),
    "lansing: hickory": ("lansing", 282, "marks == 'hickory'"),
    "mucosa: ECL": ("mucosa", 1000, "marks == 'ECL'"),
    "nbfires: forest": ("nbfires", 400, "marks$fire.type == 'forest'"),
    "paracou: adult": ("paracou", 1, "marks == 'adult'"),
    "sporophores: L. laccata": ("sporophores", 1, "marks == 'L laccata'"),
    "stonetools: lithic": ("stonetools", 1, "marks$TYPE == 'LITHIC'"),
    "urkiola: oak": ("urkiola", 1, "marks == 'oak'"),
}


@dataclass(frozen=True)
class Labelled:
    """Points that are each a case or a control, and lie in a fold."""

    xy: Any
    window: Any
    case: Any
    fold: Any

    @staticmethod
    def of(xy: Any, window: Any, case: Any) -> Labelled:
        """Points at one place share their fold."""
        inside = within(xy, window)
        places, place = np.unique(xy[inside], axis=0, return_inverse=True)
        folds = np.random.default_rng(1).permutation(len(places)) % FOLDS
        return Labelled(xy[inside], window, case[inside], folds[place.ravel()])

    @staticmethod
    def real(name: str) -> Labelled:
        expression, metres, test = PAIRS[name]
        labels = real_patterns.r_output(f"marks <- marks({expression}); cat(as.integer(({test}) %in% TRUE))")
        return Labelled.of(*real_patterns.evaluate(expression, metres), np.array(labels.split()) == "1")

    def ours(self) -> Any:
        """The chance that each point is a case, from the other folds."""
        chances = np.empty(len(self.xy))
        with tempfile.TemporaryDirectory() as folder:
            work = Path(folder)
            window = layers.write(work / "window.gpkg", [self.window])
            for fold in range(FOLDS):
                left = self.fold == fold
                ratio = Map.read(run(
                    "comparepatterns", INPUT=layers.write_points(work / "cases.gpkg", self.xy[~left & self.case]),
                    CONTROLS=layers.write_points(work / "controls.gpkg", self.xy[~left & ~self.case]),
                    WINDOW=window, RELATIVE=False, OUTPUT=work / "ratio.tif")["OUTPUT"])
                x, y = (self.xy[left] + layers.ORIGIN).T
                cells = (np.clip(offset // ratio.cell, 0, size - 1).astype(int) for offset, size in
                         zip((ratio.extent[3] - y, x - ratio.extent[0]), ratio.values.shape))
                chances[left] = 1 / (1 + 1 / ratio.values[tuple(cells)])
        return chances

    def rivals(self) -> Any:
        folder = run_in_r("risk_rivals.R", {"points": np.column_stack([self.xy, self.case, self.fold]),
                                            "rings": ring_table(joined([self.window]), layers.ORIGIN, 1)})
        return np.loadtxt(folder / "chances.txt").T

    def gain(self, chances: Any) -> float:
        """Over the share of cases in the other folds, in nats a point, with 2 % of that share mixed in."""
        flat = np.array([self.case[self.fold != fold].mean() for fold in range(FOLDS)])[self.fold]
        mixed = 0.98 * chances + 0.02 * flat
        return float(np.mean(np.log(np.where(self.case, mixed / flat, (1 - mixed) / (1 - flat)))))


def row_of(name: str) -> list[float]:
    pair = Labelled.real(name)
    return [pair.case.sum(), (~pair.case).sum(), *(pair.gain(chances) for chances in (pair.ours(), *pair.rivals()))]


def risks(docs: Path, patterns: int | None) -> None:
    names = list(PAIRS)[:patterns]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        table = np.array(list(pool.map(row_of, names)))
    gains = np.vstack([table[:, 2:], table[:, 2:].mean(0)]).round(4) + 0
    counts = [f"{cases:.0f} / {controls:.0f}" for cases, controls in table[:, :2]]
    put(docs / "accuracy.md", "risks", markdown(
        ["Pattern: cases", "Cases / others", "ppkrige", "sparr: fixed", "Fixed, cross-validated", "Adaptive"],
        ([name, count, *(f"{gain:.4f}" for gain in row)]
         for name, count, row in zip([*names, "**Mean**"], [*counts, ""], gains))))


def comparisons(docs: Path, patterns: int | None) -> None:
    table = study("comparisons", patterns or 100)
    rows = []
    for name in dict.fromkeys(table["survey"].tolist()):
        own = where(table, survey=name)
        even, source, west = (where(own, truth=truth) for truth in ("even", "source", "west"))
        rows.append([name, f"{100 * even['varies'].mean():.0f} %",
                     *(f"{100 * source[score].mean():.0f} / {100 * west[score].mean():.0f} %"
                       for score in ("varies", "covered")),
                     f"{100 * source['peak_covered'].mean():.0f} %",
                     f"{source['error'].mean():.2f} / {west['error'].mean():.2f}",
                     f"{own['overall'].mean():.2f}", f"{100 * own['overall_covered'].mean():.0f} %"])
    put(docs / "accuracy.md", "comparisons", markdown(
        ["Design", "False alarms", "Found", "Cells covered", "Peak covered", "Error", "Overall over truth", "Covered"],
        rows))


def compare_nests(field: str, first: str, second: str, **parameters: object) -> dict[str, Any]:
    return run("comparepatterns", INPUT=f"{NESTS}|subset={field} = '{first}'",
               CONTROLS=f"{NESTS}|subset={field} = '{second}'", WINDOW=SANCTUARY, **parameters)
