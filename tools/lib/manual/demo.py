"""Maps the gorilla nests, then hides a block among them and predicts it. Usage: demo.py FOLDER"""
from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

from manual.pictures import save
from running.process import BLOCK, NESTS, SANCTUARY, geometries, run


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    run("estimateintensity", INPUT=NESTS, WINDOW=SANCTUARY, PREDICTOR=1, OUTPUT=folder / "estimate.tif",
        OUTPUT_HTML=folder / "estimate.html")
    run("predictintensity", INPUT=NESTS, WINDOW=SANCTUARY, REGION=SANCTUARY, EXCLUDE=BLOCK, PREDICTOR=1,
        OUTPUT=folder / "prediction.tif", OUTPUT_ERROR=folder / "error.tif", OUTPUT_HTML=folder / "prediction.html")
    total = run("zonetotals", INPUT=NESTS, WINDOW=SANCTUARY, EXCLUDE=BLOCK, ZONES=BLOCK, PREDICTOR=1,
                OUTPUT=folder / "total.gpkg")

    panels: dict[str, dict[str, Any]] = {
        "estimate": {"title": "Estimated from all nests"},
        "prediction": {"title": "Predicted with the red block hidden", "hidden": True},
        "error": {"title": "Standard error with the red block hidden", "hidden": True, "cmap": "magma_r"},
    }
    for name, panel in panels.items():
        panel["raster"] = folder / f"{name}.tif"
        save(folder / f"{name}.png", [panel])
    save(folder / "overview.png", [panels["estimate"], panels["prediction"]], columns=2, width=5)

    block = geometries(BLOCK)[0]
    truth = sum(block.Contains(nest) for nest in geometries(NESTS))
    print(f"The hidden block: {total['TOTAL']:.0f} nests predicted, 90 % interval {total['LOWER']:.0f} to "
          f"{total['UPPER']:.0f}. It holds {truth}.")
    print(f"The maps (.tif), pictures (.png) and reports (.html) are in {folder.resolve()}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
