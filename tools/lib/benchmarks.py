"""Measures the figures of docs/performance.md. Usage: benchmarks.py [targets] [errors] [shapes] [billion]"""
from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Iterator

import numpy as np
from osgeo import ogr

import layers
import real_patterns
from process import BUILD, ROOT, command, run
from tables import markdown, put

PAGE = ROOT / "docs" / "performance.md"


def cost(words: list[str]) -> tuple[float, float]:
    """The seconds that a command takes, and the peak bytes of its largest process."""
    start = time.perf_counter()
    # A child of this process would start out with our own peak.
    done = subprocess.run(["/usr/bin/time", "--format=%M", *words], capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(f"{words} failed: {done.stdout}{done.stderr}")
    return time.perf_counter() - start, 1024.0 * int(done.stderr.split()[-1])


def net_cost(work: Path, words: list[str], runs: int = 2) -> tuple[float, float]:
    """Less that of starting QGIS to map one cell. The two take turns, since a machine's pace drifts."""
    idle = command("estimateintensity", INPUT=layers.write_points(work / "one.gpkg", np.ones((1, 2))), METHOD=1,
                   WINDOW=layers.write(work / "cell.gpkg", [layers.square(0, 0, 2)]), CELL_SIZE=2,
                   OUTPUT=work / "cell.tif")
    base, full = np.min([(cost(idle), cost(words)) for _ in range(runs)], axis=0)
    if full[0] <= base[0]:
        raise SystemExit("The timings are too noisy to use. Run them on an idle machine.")
    return full[0] - base[0], full[1] - base[1]


def core_seconds(chosen: str, **environment: str) -> dict[str, float]:
    """Of the benchmarks whose names match, or after a minus sign do not."""
    words = [str(BUILD / "tests" / "core_benchmarks"), f"--benchmark_filter={chosen}", "--benchmark_format=json",
             "--benchmark_time_unit=s"]
    text = subprocess.run(words, stdout=subprocess.PIPE, env={**os.environ, **environment}, check=True).stdout
    return {each["name"].removesuffix("/real_time"): each["real_time"] for each in json.loads(text)["benchmarks"]}


def dense_seconds() -> float:
    """Only the inverse, by R's solve() as in the paper, of the covariance of its 4,608 observed cells."""
    return float(real_patterns.r_output(
        "cells <- subset(expand.grid(x=0:95, y=0:95), x %% 8 < 4) / 96; mean <- 500 / 96^2; "
        "C <- mean * diag(nrow(cells)) + mean^2 * exp(-as.matrix(dist(cells))^2 / 0.01) / (0.1 * pi); "
        "cat(system.time(solve(C))[3])"))


def faster(work: str, rival: str, theirs: float, ours: float, target: float) -> list[object]:
    return [work, f"{ours:.3g} s", f"{rival}: {theirs:.3g} s", f"{theirs / ours:.1f} times faster", target,
            "yes" if theirs / ours >= target else "**no**"]


def dearer(work: str, unit: str, theirs: float, ours: float, target: float) -> list[object]:
    return [work, f"{ours:.3g} s", f"{unit}: {theirs:.3g} s", f"{ours / theirs:.3g} times as long", target,
            "yes" if ours / theirs <= target else "**no**"]


def targets(work: Path) -> None:
    np.savetxt(work / "bei.txt", real_patterns.load("bei")[0])
    core = core_seconds("-logGaussianWork", PPKRIGE_BEI=str(work / "bei.txt"))
    pcf = float(real_patterns.r_output(
        "cat(min(replicate(2, system.time(pcf(bei, correction='translate'))[3])))"))
    rows = [faster("The paper's case, model known", "Dense inverse", dense_seconds(), core["paperCase/known"], 1000),
            faster("Pair correlation of the bei trees", "spatstat", pcf, core["beiPairCorrelation"], 50),
            dearer("Map from 2048² binned counts, one thread", "FFT pair", core["fftPair"],
                   core["mapFromCounts/oneThread"], 25),
            faster("The same on two threads", "One", core["mapFromCounts/oneThread"],
                   core["mapFromCounts/twoThreads"], 1.6),
            dearer("Error map, a million cells", "The map", core["mapFromCounts/million"],
                   core["errorMap/million"], 10),
            dearer("The same, model of two scales", "The map", core["mapFromCounts/millionRough"],
                   core["errorMap/millionRough"], 10)]

    window = layers.write(work / "window.gpkg", [layers.square(0, 0, 2e4)])
    for radius, kappa, mu, sigma, target in ((10, 1e-5, 50, 50, 1), (50, 1e-6, 500, 250, 8)):
        points = layers.write_points(work / "points.gpkg", layers.thomas(2e4, kappa, mu, sigma))
        ours = net_cost(work, command("estimateintensity", INPUT=points, WINDOW=window, CELL_SIZE=2e4 / 2048,
                                      OUTPUT=work / "ours.tif"))[0]
        theirs = net_cost(work, command("qgis:heatmapkerneldensityestimation", INPUT=points, RADIUS=2 * sigma,
                                        PIXEL_SIZE=2e4 / 2048, OUTPUT=work / "theirs.tif"), 2 if radius < 50 else 1)[0]
        rows.append(faster("200,000 points to 2048² cells", f"Heatmap, radius {radius}", theirs, ours, target))

    (small, _), (large, peak) = (net_cost(work, command(
        "predictintensity", INPUT=layers.write_points(work / "points.gpkg", layers.thomas(side)), CELL_SIZE=5,
        WINDOW=layers.write(work / "window.gpkg", layers.chequerboard(side, side // 250)), OUTPUT=work / "ours.tif"))
        for side in (8000, 25300))
    rows.append(dearer(f"25.6 M cells, at {peak / 25.6e6:.0f} bytes a cell", "A tenth of them", small, large, 14))
    put(PAGE, "targets", markdown(["Work", "Ours", "Against", "Ratio", "Target", "Met"], rows))
    put(PAGE, "core", markdown(["Work, model fitted", "Time in the core"], [
        ["The paper's case", f"{1000 * core['paperCase/fitted']:.0f} ms"],
        ["25,000 points to a million cells", f"{1000 * core['fitAndMapMillionCells']:.0f} ms"]]))


def errors(_: Path) -> None:
    core = core_seconds("logGaussianWork")
    put(PAGE, "errors", markdown(["Work", "Ours", "Against", "Ratio", "Target", "Met"], [
        dearer(f"{label}, {cells}² cells", "The map", core[f"logGaussianWork/map/{cells}"],
               core[f"logGaussianWork/{name}/{cells}"], target)
        for name, label, target in (("errors", "Map, error and limits", 5), ("zones", "Totals of 1,024 zones", 10))
        for cells in (250, 1000)]))


def hard_shapes(work: Path) -> Iterator[tuple[str, str, dict[str, Any]]]:
    random = np.random.default_rng(1)

    def survey(xy: Any, window: list[Any]) -> dict[str, Any]:
        return {"INPUT": layers.write_points(work / "points.gpkg", xy), "WINDOW": layers.write(work / "w.gpkg", window)}

    def mapped(name: str, xy: Any, window: list[Any]) -> tuple[str, str, dict[str, Any]]:
        return name, "predictintensity", survey(xy, window)

    ground = [layers.square(0, 0, 2e4)]
    clusters = layers.thomas(2e4)
    yield mapped("10 million points", layers.thomas(141_400), [layers.square(0, 0, 141_400)])
    yield mapped("A million points in one cluster", random.normal(1e4, 100, (10**6, 2)), ground)
    yield mapped("A million points at one location", np.full((10**6, 2), 9999.0), ground)
    angle = np.linspace(0, 2 * np.pi, 10**6, endpoint=False)
    radius = 8000 + sum(600 / 1.6**k * np.sin(3 * 2**k * angle + k) for k in range(15))
    coast = [layers.polygon(1e4 + (radius * np.array([np.cos(angle), np.sin(angle)])).T)]
    yield mapped("A coastline of a million vertices", clusters, coast)
    corners = 40 * np.column_stack(np.divmod(random.choice(500**2, 50_000, replace=False), 500))
    yield mapped("50,000 plots of 20 m", clusters, [layers.square(x, y, 20) for x, y in corners])
    strip = layers.polygon([(0, 0), (60, 0), (2e4, 19940), (2e4, 2e4), (19940, 2e4), (0, 60)])
    yield mapped("A diagonal strip, 28 km by 85 m", clusters, [strip])
    (work / "wide.json").write_text(json.dumps({"format": "ppkrige-model", "version": 1, "family": "lgcp",
                                                "parameters": {"variance": 1, "scale": 3e4}}))
    half = survey(clusters, layers.chequerboard(2e4, 40))
    yield "A range beyond the region", "predictintensity", {**half, "MODEL": work / "wide.json"}
    zones = layers.write(work / "zones.gpkg", [layers.square(620 * i, 620 * j, 620) for i, j in np.ndindex(32, 32)])
    yield "Totals of 1,024 zones", "zonetotals", {**half, "ZONES": zones}
    counts = np.histogram2d(*clusters.T, bins=np.arange(0, 20001, 100))[0][::2, ::2].ravel()
    plots = layers.write(work / "plots.gpkg", [layers.square(200 * i, 200 * j, 100) for i, j in np.ndindex(100, 100)],
                         counts)
    yield "Counts in 10,000 plots", "krigecounts", {"INPUT": plots, "COUNT_FIELD": "count"}
    herds = layers.thomas(1e5, 2.4e-8, 25, 1500)[:5000]
    herds[:, 0] = herds[:, 0] // 2000 * 2000 + 1000 + random.normal(0, 40, len(herds))
    lines = [layers.line([(x, 0), (x, 1e5)]) for x in range(1000, 100_000, 2000)]
    yield "5,000 km of transects, 5,000 sightings", "distancesampling", {
        "INPUT": layers.write_points(work / "points.gpkg", herds),
        "TRANSECTS": layers.write(work / "lines.gpkg", lines, kind=ogr.wkbLineString),
        "REGION": layers.write(work / "w.gpkg", [layers.square(0, 0, 1e5)])}
    case = random.random(len(clusters)) < 0.4 + 0.2 * clusters[:, 0] / 2e4
    yield "100,000 cases over 100,000 controls", "comparepatterns", {
        **survey(clusters[case], ground), "CONTROLS": layers.write_points(work / "controls.gpkg", clusters[~case])}


def shapes(work: Path) -> None:
    rows = []
    for name, algorithm, parameters in hard_shapes(work):
        output = work / ("out.gpkg" if algorithm == "zonetotals" else "out.tif")
        seconds, peak = cost(command(algorithm, **parameters, OUTPUT=output))
        rows.append([name, f"{seconds:.1f} s", f"{peak / 1e6:.0f} MB"])
        print(*rows[-1], file=sys.stderr)
    put(PAGE, "shapes", markdown(["Survey", "Time", "Peak memory"], rows))


def billion(work: Path) -> None:
    side = 160_000
    window = layers.write(work / "window.gpkg", layers.chequerboard(side, 80))
    points = run("simulate", WINDOW=window, PROCESS=1, INTENSITY=100, OUTPUT=work / "points.gpkg")
    seconds, peak = cost([str(ROOT / "tools" / "ppkrige-tiles"), str(work / "map"), "--tile-cells=4000",
                          f"--qgis-process={ROOT / 'tools' / 'qgis-process'}", f"INPUT={points['OUTPUT']}",
                          f"WINDOW={window}", "CELL_SIZE=5"])
    tiles = list((work / "map").glob("*.tif"))
    put(PAGE, "billion", markdown(["Cells", "Points", "Tiles", "Time", "Peak memory of a job", "On disk"], [[
        f"{(side // 5) ** 2:,}", f"{points['COUNT']:,}", len(tiles), f"{seconds:.0f} s", f"{peak / 1e6:.0f} MB",
        f"{sum(tile.stat().st_size for tile in tiles) / 1e9:.1f} GB"]]))


if __name__ == "__main__":
    for part in sys.argv[1:] or ["targets", "errors", "shapes"]:
        with tempfile.TemporaryDirectory() as folder:
            {"targets": targets, "errors": errors, "shapes": shapes, "billion": billion}[part](Path(folder))
