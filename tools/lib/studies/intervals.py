"""How often the intervals of both predictors hold the truth: tables of docs/accuracy.md."""
from __future__ import annotations

import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from manual.tables import markdown, put
from running import layers
from running.process import run
from studies import real_patterns
from studies.studies import study, where

# The log-Gaussian one first, as in every table.
PREDICTORS = (1, 0)


def both(shares: list[float]) -> str:
    return " / ".join("–" if np.isnan(share) else f"{100 * share:.0f}" for share in shares) + " %"


def in_densest_tenth(predicted: Any, covered: Any) -> float:
    return float(covered[predicted >= np.quantile(predicted, 0.9)].mean())


def by_process(table: Any) -> dict[str, list[Any]]:
    return {name: [where(table, process=name, predictor=predictor) for predictor in PREDICTORS]
            for name in dict.fromkeys(table["process"].tolist())}


def coverage(docs: Path, patterns: int | None) -> None:
    rows = [[name, both([each["covered"].mean() for each in runs]),
             both([in_densest_tenth(each["predicted"], each["covered"]) for each in runs])]
            for name, runs in by_process(study("coverage", patterns or 50)).items()]
    put(docs / "accuracy.md", "simulated", markdown(["Process", "Zones covered", "In the densest tenth"], rows))


def limits(docs: Path, patterns: int | None) -> None:
    rows = []
    for name, runs in by_process(study("limits", patterns or 20)).items():
        flagged = [each[9] for each in runs]
        rows.append([name, both([each["coverage"].mean() for each in runs]),
                     *(both([each["coverage"][tenth] for each in runs]) for tenth in (0, 9)),
                     both([top["exceeding"] / top["cells"] if top["cells"] else np.nan for top in flagged])])
    put(docs / "accuracy.md", "limits", markdown(
        ["Process", "Cells covered", "In the emptiest tenth", "In the densest tenth", "Hotspot cells that are hot"],
        rows))


@dataclass(frozen=True)
class Judged:
    """One predictor's intervals for the hidden squares of one pattern."""

    covered: float
    densest: float
    together: bool
    score: float
    strongly_clustered: bool


def judge(name: str, squares: int) -> list[Judged]:
    xy, whole = real_patterns.load(name)
    seen, hidden = real_patterns.board(whole, squares)
    judged = []
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        given = {"INPUT": layers.write_points(work / "points.gpkg", xy),
                 "ZONES": layers.write(work / "hidden.gpkg", hidden)}
        truth = layers.column(run("zonetotals", **given, OUTPUT=work / "truth.gpkg")["OUTPUT"], "observed")
        window = layers.write(work / "window.gpkg", seen)
        for predictor in PREDICTORS:
            out = run("zonetotals", **given, WINDOW=window, PREDICTOR=predictor, OUTPUT=work / f"{predictor}.gpkg",
                      OUTPUT_HTML=work / "report.html")
            total, lower, upper = (layers.column(out["OUTPUT"], field) for field in ("total", "lower", "upper"))
            covered = (lower <= truth) & (truth <= upper)
            # The interval score of Gneiting and Raftery (2007).
            score = np.mean(upper - lower + 20 * (np.maximum(lower - truth, 0) + np.maximum(truth - upper, 0)))
            judged.append(Judged(covered.mean(), in_densest_tenth(total, covered),
                                 out["LOWER"] <= truth.sum() <= out["UPPER"], score,
                                 "cluster strongly" in (work / "report.html").read_text(encoding="utf-8")))
    return judged


def real(docs: Path, _: int | None) -> None:
    rows = []
    for squares in (12, 5):
        patterns = [judge(name, squares) for name in real_patterns.PATTERNS]
        for strong in (True, False):
            chosen = [pair for pair in patterns if pair[1].strongly_clustered == strong]
            shares = [both([float(np.mean([getattr(pair[k], figure) for pair in chosen])) for k in (0, 1)])
                      for figure in ("covered", "densest", "together")]
            ratio = np.exp(np.mean([np.log(log.score / linear.score) for log, linear in chosen]))
            rows.append([f"{squares} × {squares}", "Strong" if strong else "Weak or none", len(chosen), *shares,
                         f"{ratio:.2f}"])
    put(docs / "accuracy.md", "real", markdown(
        ["Board", "Clustering", "Patterns", "Zones covered", "In the densest tenth", "All zones together", "Score"],
        rows))
