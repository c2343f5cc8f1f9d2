"""Runs the studies behind the manual, and redraws their tables and figures."""
from __future__ import annotations

import argparse
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from osgeo import gdal

from manual import pictures
from manual.tables import markdown, put
from running import layers
from running.process import BLOCK, NESTS, ROOT, SANCTUARY, Map, geometries, run
from studies.accuracy import accuracy
from studies.comparisons import comparisons, risks
from studies.districts import districts
from studies.intervals import coverage, limits, real
from studies.studies import study, where
from studies.transects import transects


def panels(count: int) -> tuple[Figure, Any]:
    figure = Figure(figsize=(11, 4), layout="constrained")
    return figure, figure.subplots(1, count)


def bands(docs: Path, patterns: int | None) -> None:
    table = study("bands", patterns or 1000)
    figure, axes = panels(2)
    rows = []
    for number, observed in enumerate((83, 67, 50, 33, 17)):
        widths = np.unique(where(table, observed=observed)["width"])
        runs = {g: [where(table, observed=observed, width=w, g=g) for w in widths] for g in ("known", "estimated")}
        for plot, score in zip(axes, ("bias", "msep")):
            for g, style in (("known", "o-"), ("estimated", "o:")):
                plot.plot(widths, [each[score].mean() for each in runs[g]], style, color=f"C{number}", markersize=3,
                          label=f"{observed} % observed" if g == "known" else None)
        for width, *both in zip(widths, runs["known"], runs["estimated"]):
            biases = [f"{each['bias'].mean():.1f} ± {each['bias'].std() / np.sqrt(len(each)):.1f}" for each in both]
            rows.append([f"{observed} %", width, *biases, *(f"{each['msep'].mean() / 1000:.0f}" for each in both)])
    for plot, title in zip(axes, ("Mean bias", "Mean squared error of prediction")):
        plot.set(title=title, xlabel="Width of the gaps, in cells of 96")
    axes[1].legend(title="Solid: g known. Dotted: estimated.")
    figure.savefig(docs / "images" / "bands.png", dpi=90)
    put(docs / "experiments.md", "bands", markdown(
        ["Observed", "Gap", "Bias, g known", "Bias, g estimated", "MSEP/1000, known", "MSEP/1000, estimated"], rows))


def grids(docs: Path, patterns: int | None) -> None:
    table = study("grids", patterns or 100)
    models = {"known": "g known", "mixture": "Flexible", "thomas": "Thomas", "empirical": "Empirical"}
    figure, axes = panels(2)
    for plot, g in zip(axes, models):
        plot.boxplot([where(table, width=4, grid=grid, g=g)["r2"] for grid in (24, 48, 96)])
        plot.set_xticklabels([24, 48, 96])
        plot.set(title=f"{models[g]}, gaps of 4", xlabel="Cells across", ylabel="R² on unobserved cells", ylim=(0, 1))
    figure.savefig(docs / "images" / "grids.png", dpi=90)
    put(docs / "experiments.md", "grids", markdown(["Gap", "Grid", *models.values()], (
        [width, grid, *(f"{np.median(where(table, width=width, grid=grid, g=g)['r2']):.2f}" for g in models)]
        for width in (4, 8, 16) for grid in (24, 48, 96))))


def mesh(docs: Path, patterns: int | None) -> None:
    table = study("mesh", patterns or 100)
    sigmas = np.unique(table["sigma"])
    methods = {"truth": "black", "kernel": "C3", "neighbours": "C2", "counts": "C0"}
    figure, axes = panels(3)
    rows = []
    for plot, (kappa, mu) in zip(axes, ((10, 50), (22, 23), (50, 10))):
        means = {(method, grid): [where(table, kappa=kappa, grid=grid, sigma=sigma)[method].mean() for sigma in sigmas]
                 for method in methods for grid in (100, 200, 500)}
        for (method, grid), values in means.items():
            plot.loglog(sigmas, values, {100: "-", 200: "--", 500: ":"}[grid], color=methods[method],
                        label=method if grid == 100 else None)
        plot.set(title=f"κ = {kappa}, μ = {mu}", xlabel="σ", ylabel="Cells across the optimal mesh")
        rows += [[kappa, sigma, *(" / ".join(f"{means[method, grid][k]:.0f}" for grid in (100, 200, 500))
                                  for method in methods)] for k, sigma in enumerate(sigmas)]
    axes[0].legend()
    figure.savefig(docs / "images" / "mesh.png", dpi=90)
    put(docs / "experiments.md", "mesh", markdown(["κ", "σ", "True intensity", "Kernel", "Neighbours", "Counts"], rows))


def gorillas(docs: Path, _: int | None) -> None:
    survey = {"INPUT": NESTS, "WINDOW": SANCTUARY}
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        chosen = run("optimalmesh", **survey, OUTPUT_PILOT=work / "kernel.tif")
        run("estimateintensity", **survey, METHOD=1, OUTPUT=work / "counts.tif")
        run("estimateintensity", **survey, OUTPUT=work / "filtered.tif")
        run("predictintensity", **survey, REGION=SANCTUARY, EXCLUDE=BLOCK, OUTPUT=work / "predicted.tif")
        counts = Map.read(work / "counts.tif")
        left, right, bottom, top = counts.extent
        difference = gdal.Warp(str(work / "difference.tif"), str(work / "kernel.tif"), resampleAlg="average",
                               outputBounds=[left, bottom, right, top], xRes=counts.cell, yRes=counts.cell)
        kernel = difference.ReadAsArray()
        difference.GetRasterBand(1).WriteArray(np.where(kernel >= 0, np.nan_to_num(counts.values) - kernel, kernel))
        del difference

        figure = Figure(figsize=(13, 6.6), layout="constrained")
        axes = figure.subplots(2, 3).ravel()
        outside = geometries(SANCTUARY)[0].Difference(geometries(BLOCK)[0])
        for label, window in (("All nests", SANCTUARY), ("Block hidden", layers.write(work / "rest.gpkg", [outside]))):
            table = run("paircorrelation", INPUT=NESTS, WINDOW=window, MAX_DISTANCE=1500, OUTPUT=work / "g.gpkg")
            axes[0].plot(*(layers.column(table["OUTPUT"], field) for field in ("r", "g")), label=label)
        axes[0].set(title="Pair correlation", xlabel="r (m)")
        axes[0].legend()
        scale: dict[str, Any] = {"nests": False}
        pictures.draw(axes[1], work / "counts.tif", "The paper's interpolator, on the optimal mesh", **scale)
        pictures.draw(axes[2], work / "kernel.tif", "Gaussian kernel, Diggle's bandwidth", **scale)
        pictures.draw(axes[3], work / "difference.tif", "Interpolator less kernel", nests=False, cmap="RdBu",
                      vmin=-400, vmax=400)
        pictures.draw(axes[4], work / "filtered.tif", "Filtered kriging", **scale)
        pictures.draw(axes[5], work / "predicted.tif", "Predicted with the block hidden", hidden=True, **scale)
        figure.supxlabel(pictures.CREDIT, fontsize=7, color="0.4")
        figure.savefig(docs / "images" / "case-study.png", dpi=90)
        peaks = [f"{np.nanmax(Map.read(work / f'{kind}.tif').values):.0f}" for kind in ("counts", "kernel", "filtered")]
    put(docs / "experiments.md", "gorillas", markdown(
        ["Bandwidth", "Optimal cell", "Grid", "Peak per km²: interpolator", "Kernel", "Filtered"],
        [[f"{chosen['BANDWIDTH']:.0f} m", f"{chosen['CELL_SIZE']:.0f} m", f"{chosen['COLUMNS']} × {chosen['ROWS']}",
          *peaks]]))


def design_row(name: object, cells: Any) -> list[object]:
    errors = [f"{cells[score].mean():.2f}" for score in ("log", "fitted", "true", "flat")]
    faults = [f"{cells['log_' + fault].sum()} / {cells[fault].sum()}" for fault in ("far", "worse")]
    log, linear = cells["log_coverage"], cells["coverage"]
    return [name, len(cells), *errors, *faults, f"{100 * log.mean():.0f} / {100 * linear.mean():.0f} %",
            f"{(log < 0.75).sum()} / {(linear < 0.75).sum()}"]


def designs(docs: Path, patterns: int | None) -> None:
    table = study("designs", patterns or 4)
    block = table["design"] == "One block"
    labels = {"design": "{}", "cover": "{:.1%} covered", "process": "{}", "size": "{:,} points", "records": "All {}"}
    rows = [design_row(label.format(value).replace(".0%", "%").replace("%", " %"), where(table[~block], **{key: value}))
            for key, label in labels.items() for value in dict.fromkeys(table[~block][key].tolist())]
    rows += [design_row(f"One block, {100 * cover:g} %", where(table[block], cover=cover))
             for cover in np.unique(table["cover"])]
    put(docs / "accuracy.md", "designs", markdown(
        ["Cells with", "Cells", "Log-Gaussian", "Linear", "True model", "Flat", "Far", "Worse", "Covered",
         "Under 75 %"], rows))


def coverage_rows(table: Any, labels: dict[str, str], shares: list[str]) -> list[list[str]]:
    """For each value of each labelled column: the total over the truth, and some columns in per cent."""
    groups = [(label.format(value), where(table, **{key: value}))
              for key, label in labels.items() for value in dict.fromkeys(table[key].tolist())]
    return [[name, f"{cells['ratio'].mean():.2f}", *(f"{100 * cells[key].mean():.0f} %" for key in shares)]
            for name, cells in groups]


def samples(docs: Path, patterns: int | None) -> None:
    rows = coverage_rows(study("samples", patterns or 12), {"layout": "{}", "values": "{}", "plots": "{} plots"},
                         ["total", "zones"])
    put(docs / "accuracy.md", "samples", markdown(["Samples", "Total over truth", "Covered", "Zones covered"], rows))


def series(docs: Path, patterns: int | None) -> None:
    rows = coverage_rows(study("series", patterns or 3), {"survey": "{}", "fate": "{}"},
                         ["totals", "zones", "trend", "alarms"])
    put(docs / "accuracy.md", "series", markdown(
        ["Series", "Total over truth", "Covered", "Zones covered", "Trend covered", "False alarms"], rows))


def kinds(docs: Path, patterns: int | None) -> None:
    table = study("kinds", patterns or 12)
    rows = []
    for survey in ("Plots", "Strips"):
        own = where(table, survey=survey)
        for name, least, most in (("1 to 4", 1, 4), ("5 to 29", 5, 29), ("30 or more", 30, np.inf)):
            some = own[(own["finds"] >= least) & (own["finds"] <= most)]
            covered = (some["lower"] <= some["truth"]) & (some["truth"] <= some["upper"])
            rows.append([f"{survey}, {name} finds", str(len(some)), f"{some['total'].sum() / some['truth'].sum():.2f}",
                         f"{100 * covered.mean():.0f} %", f"{np.median(some['upper'] / some['lower']):.1f}"])
        rows += [[f"{survey}, richness in {side} m", "", f"{own[key].mean():.2f}", "", ""]
                 for key, side in (("small", 25), ("large", 100))]
    put(docs / "accuracy.md", "kinds", markdown(["Survey", "Kinds", "Over truth", "Covered", "Upper over lower"], rows))


def routes(docs: Path, patterns: int | None) -> None:
    rows = [[each["trial"], f"{each['error']:.2f}", f"{each['without']:.2f}",
             *(f"{100 * each[key]:.0f} %" if each[key] else "" for key in ("seen", "unseen", "zones", "total"))]
            for each in study("routes", patterns or 40)]
    put(docs / "accuracy.md", "routes", markdown(
        ["Survey", "Error", "Without", "Searched, covered", "The rest", "Zones", "Total"], rows))


def plans(docs: Path, patterns: int | None) -> None:
    rows = [[each["pilot"], *(f"{each[key]:.2f}" for key in ("gain", "promised", "real", "total")),
             f"{100 * each['covered']:.0f} %"] for each in study("plans", patterns or 60)]
    put(docs / "accuracy.md", "plans", markdown(
        ["Pilot", "Over random", "Promised over stated", "Real over stated", "Total over truth", "Covered"], rows))


def main() -> None:
    studies = {each.__name__: each
               for each in (bands, grids, mesh, gorillas, coverage, limits, real, accuracy, designs, samples,
                            districts, series, kinds, routes, plans, transects, risks, comparisons)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="STUDY", help=f"some of: {', '.join(studies)}")
    parser.add_argument("--patterns", type=int, help="for each setting, instead of the full number")
    parser.add_argument("--docs", type=Path, default=ROOT / "docs", help="the folder whose pages are redrawn")
    options = parser.parse_args()
    if unknown := set(options.names) - set(studies):
        parser.error(f"there is no study called {unknown.pop()}")
    for name in options.names or studies:
        studies[name](options.docs, options.patterns)


if __name__ == "__main__":
    main()
