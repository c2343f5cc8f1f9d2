"""Measures the figures of docs/performance.md. Usage: benchmarks.py [PART...]"""
from __future__ import annotations

import sys
import tempfile
from pathlib import Path

import numpy as np
from osgeo import ogr

from benchmarks.everyday import everyday_seconds
from benchmarks.hard_shapes import hard_shapes
from benchmarks.routes import city, islands
from running import layers
from running.process import ROOT, command, run
from studies import real_patterns
from running.running_qgis import running_qgis, seconds_to_cancel
from benchmarks.timing import core_seconds, cost, idle_command, net_cost, seconds_together
from manual.tables import markdown, put

PAGE = ROOT / "docs" / "performance.md"
PREDICTORS = ("linear", "log-Gaussian")
HEADER = ["Work", "Ours", "Against", "Ratio", "Target", "Met"]


def dense_seconds() -> float:
    """Only the inverse, by R's solve() as in the paper, of the covariance of its 4,608 observed cells."""
    return float(real_patterns.r_output(
        "cells <- subset(expand.grid(x=0:95, y=0:95), x %% 8 < 4) / 96; mean <- 500 / 96^2; "
        "C <- mean * diag(nrow(cells)) + mean^2 * exp(-as.matrix(dist(cells))^2 / 0.01) / (0.1 * pi); "
        "cat(system.time(solve(C))[3])"))


def bam_seconds() -> float:
    """The fit and the map, from the counts on the cells and the chequerboard of the core's benchmark."""
    return float(real_patterns.r_output(
        "suppressMessages(library(mgcv)); cells <- expand.grid(x=0:271, y=0:135); side <- 1000 / 272; "
        "cells$count <- tabulate(1 + bei$x %/% side + 272 * (bei$y %/% side), nrow(cells)); "
        "seen <- subset(cells, (x %/% 17 + y %/% 17) %% 2 == 1); "
        "cat(system.time(predict(bam(count ~ s(x, y, k=300), poisson, seen, discrete=TRUE), cells))[3])"))


def faster(work: str, rival: str, theirs: float, ours: float, target: float) -> list[object]:
    digits = 2 if theirs < 2 * ours else 1
    return [work, f"{ours:.3g} s", f"{rival}: {theirs:.3g} s", f"{theirs / ours:.{digits}f} times faster", target,
            "yes" if theirs / ours >= target else "**no**"]


def dearer(work: str, unit: str, theirs: float, ours: float, target: float) -> list[object]:
    return [work, f"{ours:.3g} s", f"{unit}: {theirs:.3g} s", f"{ours / theirs:.3g} times as long", target,
            "yes" if ours / theirs <= target else "**no**"]


def against_heatmap(work: Path) -> list[list[object]]:
    rows = []
    window = layers.write(work / "window.gpkg", [layers.square(0, 0, 2e4)])
    for radius, process, wanted in ((10, (1e-5, 50, 50), (2, 1)), (50, (1e-6, 500, 250), (20, 15))):
        points = layers.write_points(work / "points.gpkg", layers.thomas(2e4, *process))
        theirs = net_cost(work, command("qgis:heatmapkerneldensityestimation", INPUT=points, RADIUS=2 * process[2],
                                        PIXEL_SIZE=2e4 / 2048, OUTPUT=work / "theirs.tif"), 2 if radius < 50 else 1)[0]
        for predictor, label in enumerate(PREDICTORS):
            ours = net_cost(work, command("estimateintensity", INPUT=points, WINDOW=window, CELL_SIZE=2e4 / 2048,
                                          PREDICTOR=predictor, OUTPUT=work / "ours.tif"))[0]
            rows.append(faster(f"200,000 points to 2048² cells, {label}", f"Heatmap, radius {radius}", theirs, ours,
                               wanted[predictor]))
    return rows


def side_by_side(work: Path) -> list[list[object]]:
    survey = {"INPUT": layers.write_points(work / "points.gpkg", layers.thomas(2e4)), "CELL_SIZE": 2e4 / 2048,
              "WINDOW": layers.write(work / "window.gpkg", [layers.square(0, 0, 2e4)]), "PREDICTOR": 1}
    runs = [command("estimateintensity", **survey, OUTPUT=work / f"{name}.tif") for name in ("one", "other")]
    settings: list[list[str]] = [[], ["OMP_WAIT_POLICY=passive"], ["OMP_NUM_THREADS=1"]]
    plain, *others = np.median([[seconds_together([["env", *setting, *words] for words in runs])
                                 for setting in settings] for _ in range(3)], axis=0)
    return [dearer("Two runs at once", f"With `{setting[0]}`", seconds, plain, 1.1)
            for setting, seconds in zip(settings[1:], others)]


def growth(work: Path) -> list[list[object]]:
    rows = []
    for predictor, label in enumerate(PREDICTORS):
        (small, _), (large, peak) = (net_cost(work, command(
            "predictintensity", INPUT=layers.write_points(work / "points.gpkg", layers.thomas(side)), CELL_SIZE=5,
            WINDOW=layers.write(work / "window.gpkg", layers.chequerboard(side, side // 250)), PREDICTOR=predictor,
            OUTPUT=work / "ours.tif"), runs) for side, runs in ((8000, 2), (25300, 1)))
        rows.append(dearer(f"25.6 M cells at {peak / 25.6e6:.0f} bytes each, {label}", "A tenth of them", small, large,
                           14))
    return rows


def targets(work: Path) -> None:
    np.savetxt(work / "bei.txt", real_patterns.load("bei")[0])
    core = core_seconds("-logGaussianWork", PPKRIGE_BEI=str(work / "bei.txt"))
    pcf = float(real_patterns.r_output(
        "cat(min(replicate(2, system.time(pcf(bei, correction='translate'))[3])))"))
    rows = [faster("The paper's case, model known", "Dense inverse", dense_seconds(), core["paperCase/known"], 1000),
            faster("Pair correlation of the bei trees", "spatstat", pcf, core["beiPairCorrelation"], 50),
            faster("Log-Gaussian fit and map of bei", "mgcv", bam_seconds(), core["beiLogGaussian"], 30),
            dearer("Map from 2048² binned counts, one thread", "FFT pair", core["fftPair"],
                   core["mapFromCounts/oneThread"], 25),
            faster("The same on two threads", "One", core["mapFromCounts/oneThread"],
                   core["mapFromCounts/twoThreads"], 1.6),
            dearer("Error map, one scale, linear", "The map", core["mapFromCounts/million"],
                   core["errorMap/million"], 10),
            *(dearer(f"Error map, three scales, {label}", "The map", core[f"threeScales/{name}"],
                     core[f"threeScales/{name}Error"] - core[f"threeScales/{name}"], 5)
              for name, label in zip(("linear", "log"), PREDICTORS)),
            faster("That log-Gaussian map on two threads", "One", core["threeScales/logOneThread"],
                   core["threeScales/log"], 1.6),
            *against_heatmap(work), *side_by_side(work), *growth(work)]
    put(PAGE, "targets", markdown(HEADER, rows))
    put(PAGE, "core", markdown(["Work, model fitted", "Time in the core"], [
        ["The paper's case", f"{1000 * core['paperCase/fitted']:.0f} ms"],
        ["25,000 points to a million cells", f"{1000 * core['fitAndMapMillionCells']:.0f} ms"]]))


def errors(_: Path) -> None:
    core = core_seconds("logGaussianWork")
    put(PAGE, "errors", markdown(HEADER, [
        dearer(f"{label}, {cells}² cells", "The map", core[f"logGaussianWork/map/{cells}"],
               core[f"logGaussianWork/{name}/{cells}"], target)
        for name, label, target in (("errors", "Map, error and limits", 5), ("zones", "Totals of 1,024 zones", 10))
        for cells in (250, 1000)]))


def everyday(work: Path) -> None:
    def start_up() -> float:
        return min(cost(idle_command(work))[0] for _ in range(3))

    before = start_up()
    times = everyday_seconds(work)
    idle = (before + start_up()) / 2
    rows = []
    for label, seconds in times.items():
        ratios = {pattern: each / idle for pattern, each in seconds.items()}
        missed = [f"**{pattern} {ratio:.1f}**" for pattern, ratio in ratios.items() if ratio > 2]
        rows.append([label, *(f"{ratio:.1f}" for ratio in (np.median([*ratios.values()]), max(ratios.values()))),
                     ", ".join(missed)])
    put(PAGE, "everyday", markdown([f"In start-ups of {idle:.1f} s", "Median", "Slowest", "Over 2"], rows))


def shapes(work: Path) -> None:
    rows = []
    idle = cost(idle_command(work))[0]
    for name, algorithm, parameters in hard_shapes(work):
        output = work / ("out.gpkg" if algorithm == "zonetotals" else "out.tif")
        choices = [{}] if algorithm == "comparepatterns" else [{"PREDICTOR": 0}, {"PREDICTOR": 1}]
        runs: list[dict[str, object]] = [{**parameters, **choice, "OUTPUT": output} for choice in choices]
        costs = [cost(command(algorithm, **values)) for values in runs]
        cancel = max(seconds_to_cancel(algorithm, runs[-1], share * max(0.1, costs[-1][0] - idle))
                     for share in (0.15, 0.45, 0.75))
        rows.append([name, *[""] * (2 - len(costs)),
                     *(f"{seconds:.1f} s, {peak / 1e6:.0f} MB" for seconds, peak in costs), f"{cancel:.1f} s"])
        print(*rows[-1], file=sys.stderr)
    put(PAGE, "shapes", markdown(["Survey", "Linear", "Log-Gaussian", "To cancel"], rows))


def periods(work: Path) -> None:
    xy = layers.thomas(2e4)
    common = {"WINDOW": layers.write(work / "window.gpkg", [layers.square(0, 0, 2e4)]), "CELL_SIZE": 40,
              "OUTPUT": work / "ours.tif"}

    def series(points: int, count: int) -> tuple[float, float]:
        random = np.random.default_rng(1)
        rows = np.column_stack([random.permutation(xy)[:points] + layers.ORIGIN,
                                1900 + random.integers(count, size=min(points, len(xy)))])
        np.savetxt(work / "dated.csv", rows, "%.10g", ",", header="x,y,year", comments="")
        return cost(command("changeovertime", INPUT=work / "dated.csv", TIME_FIELD="year", **common))

    one = cost(command("estimateintensity", INPUT=layers.write_points(work / "one.gpkg", xy[::100]), PREDICTOR=1,
                       **common))[0]
    seconds, peak = series(200_000, 120)
    put(PAGE, "periods", markdown(HEADER, [
        dearer("12 periods of 2,000 points", "One by itself", one, series(24_000, 12)[0], 6),
        dearer(f"200,000 points in 120 periods, in {peak / 1e6:.0f} MB", "Two minutes", 120, seconds, 1)]))


def kinds(work: Path) -> None:
    random = np.random.default_rng(1)
    common = {"KIND_FIELD": "kind", "CELL_SIZE": 40, "OUTPUT": work / "ours.tif", "OUTPUT_TOTALS": work / "totals.csv",
              "OUTPUT_RICHNESS": work / "richness.tif", "OUTPUT_HTML": work / "atlas.html"}
    square = layers.write(work / "window.gpkg", [layers.square(0, 0, 2e4)])
    stations = (np.indices((45, 45)).reshape(2, -1).T + 0.5) * 2e4 / 45

    def row(name: str, weights: np.ndarray, in_plots: bool, **parameters: object) -> list[object]:
        kind = random.choice(200, 100_000, p=weights / weights.sum())
        centres, spreads = random.random((200, 40, 2)) * 2e4, np.exp(random.uniform(np.log(200), np.log(2000), 200))
        xy = centres[kind, random.integers(40, size=len(kind))]
        xy = (xy + random.normal(size=xy.shape) * spreads[kind, None]) % 2e4
        if in_plots:
            xy = stations[(xy * 45 // 2e4).astype(int) @ [45, 1]]
        xy = xy + layers.ORIGIN
        np.savetxt(work / "kinds.csv", np.column_stack([xy, kind]), "%.10g", ",", header="x,y,kind", comments="")
        seconds, peak = cost(command("mapbykind", INPUT=work / "kinds.csv", **common, **parameters))
        return dearer(f"{name}, in {peak / 1e6:.0f} MB", "Two minutes", 120, seconds, 1)

    uneven = 1 / np.arange(1, 201)
    put(PAGE, "kinds", markdown(HEADER, [
        row("Points, 500 of each kind", np.ones(200), False, WINDOW=square),
        row("2,025 plots, by Zipf's law", uneven, True, REGION=square, SEARCH_DISTANCE=50),
        row("Opportunistic, by Zipf's law", uneven, False, WINDOW=square, OPPORTUNISTIC="true")]))


def routes(work: Path) -> None:
    square = layers.write(work / "window.gpkg", [layers.square(0, 0, 2e4)])
    land, xy = islands(2e4, 1_000_000, layers.thomas(2e4, 1.33e-6, 50, 150))
    coast = layers.write(work / "coast.gpkg", land)
    stations = np.random.default_rng(1).random((300, 2)) * 2e4
    counts = [np.sum(np.hypot(*(xy - station).T) < 200) for station in stations]
    np.savetxt(work / "plots.csv", np.column_stack([stations + layers.ORIGIN, counts]), "%.10g", ",",
               header="x,y,count", comments="")
    points = {"INPUT": layers.write_points(work / "points.gpkg", xy), "WINDOW": square}
    plots = {"INPUT": work / "plots.csv", "COUNT_FIELD": "count", "SEARCH_DISTANCE": 200, "REGION": square}

    def among(name: str, algorithm: str, **parameters: object) -> list[object]:
        parameters.update(PREDICTOR=1, OUTPUT=work / "ours.tif")
        without = cost(command(algorithm, **parameters))
        seconds, peak = cost(command(algorithm, BARRIERS=coast, **parameters))
        return dearer(f"{name}, in {peak / 1e6:.0f} MB", "Without", without[0], seconds, 5)

    streets, crashes = city(10_000, 100_000)
    seconds, peak = cost(command("alonglines", INPUT=layers.write_points(work / "crashes.gpkg", crashes),
                                 NETWORK=layers.write(work / "streets.gpkg", streets, kind=ogr.wkbLineString),
                                 OUTPUT=work / "pieces.gpkg", OUTPUT_HTML=work / "pieces.html"))
    put(PAGE, "routes", markdown(HEADER, [
        among("300 plots", "krigecounts", **plots),
        among("The same on 1000² cells, with errors", "krigecounts", **plots, CELL_SIZE=20,
              OUTPUT_ERROR=work / "error.tif"),
        among("20,000 points", "estimateintensity", **points),
        among("The same on 1000² cells", "estimateintensity", **points, CELL_SIZE=20),
        dearer(f"10,000 km of streets with 100,000 points, in {peak / 1e6:.0f} MB", "A minute", 60, seconds, 1)]))


def plans(work: Path) -> None:
    random = np.random.default_rng(1)
    stations = random.random((300, 2)) * 2e4
    counts = random.poisson(3 * np.exp(np.sin(stations / 1500).sum(1)))
    np.savetxt(work / "plots.csv", np.column_stack([stations + layers.ORIGIN, counts]), "%.10g", ",",
               header="x,y,count", comments="")
    survey = {"INPUT": work / "plots.csv", "COUNT_FIELD": "count", "SEARCH_DISTANCE": 20, "CELL_SIZE": 40,
              "REGION": layers.write(work / "window.gpkg", [layers.square(0, 0, 2e4)]), "NEW_PLOTS": 200,
              "OUTPUT": work / "plan.gpkg", "OUTPUT_HTML": work / "plan.html"}
    idle = min(cost(idle_command(work))[0] for _ in range(2))
    put(PAGE, "plans", markdown(HEADER, [
        dearer(name, "A start-up", idle, cost(command("plansurvey", GOAL=goal, **survey))[0], 5)
        for goal, name in enumerate(("For the total", "For the map"))]))


def billion(work: Path) -> None:
    side = 160_000
    window = layers.write(work / "window.gpkg", layers.chequerboard(side, 80))
    points = run("simulate", WINDOW=window, PROCESS=1, INTENSITY=100, OUTPUT=work / "points.gpkg")

    def tiled(predictor: int) -> tuple[float, float]:
        return cost([str(ROOT / "tools" / "ppkrige-tiles"), str(work / f"tiles{predictor}"), "--tile-cells=4000",
                     f"--qgis-process={ROOT / 'tools' / 'qgis-process'}", f"INPUT={points['OUTPUT']}",
                     f"WINDOW={window}", "CELL_SIZE=5", f"PREDICTOR={predictor}"])

    (linear, peak_of_linear), (log, peak) = tiled(0), tiled(1)
    put(PAGE, "billion", markdown(HEADER, [
        dearer(f"Log-Gaussian, in {peak / 1e6:.0f} MB a job", f"Linear, in {peak_of_linear / 1e6:.0f} MB",
               linear, log, 4)]))


if __name__ == "__main__":
    parts = {each.__name__: each
             for each in (everyday, targets, errors, shapes, periods, kinds, routes, plans, billion)}
    with tempfile.TemporaryDirectory() as profile, running_qgis(profile):
        for part in sys.argv[1:] or [name for name in parts if name != "billion"]:
            with tempfile.TemporaryDirectory() as folder:
                parts[part](Path(folder))
