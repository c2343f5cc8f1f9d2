"""Unpacks the ZIP into a new profile, and maps the gorilla nests with it.

Usage: try_zip.py ZIP QGIS_PROCESS
"""
from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path


def main(archive: str, program: str) -> None:
    # On Windows, QGIS can read the path of a profile from the environment only if it is ASCII.
    with tempfile.TemporaryDirectory(suffix=" Chadoeuf" if sys.platform == "win32" else " Chadœuf") as work:
        profile = Path(work, "profiles", "default")
        with zipfile.ZipFile(archive) as packed:
            packed.extractall(profile / "python" / "plugins")
        nests, output = profile / "python/plugins/ppkrige/examples/nests.csv", Path(work, "nests.tif")
        for words in (["plugins", "enable", "ppkrige"],
                      ["run", "ppkrige:estimateintensity", "--", f"INPUT={nests}", "PREDICTOR=1", f"OUTPUT={output}"]):
            subprocess.run([program, *words], check=True,
                           env={**os.environ, "QT_QPA_PLATFORM": "offscreen", "QGIS_CUSTOM_CONFIG_PATH": work})
        if output.stat().st_size < 10_000:
            sys.exit("The map is empty.")
    print("The ZIP works.")


if __name__ == "__main__":
    main(*sys.argv[1:])
