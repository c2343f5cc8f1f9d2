"""Runs inside the QGIS desktop for test_repository.py: installs the plugin three times, and maps with it each time."""
import json
import os
import shutil
import sys
import traceback
from pathlib import Path

import processing
import pyplugin_installer
from osgeo import gdal
from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QTimer


def install_and_map():
    installer = pyplugin_installer.instance()
    installer.fetchAvailablePlugins(True)
    status = pyplugin_installer.installer_data.plugins.all()["ppkrige"]["status"]
    installer.installPlugin("ppkrige")
    nests = Path(QgsApplication.qgisSettingsDirPath(), "python/plugins/ppkrige/examples/nests.csv")
    made = processing.run("ppkrige:estimateintensity", {"INPUT": str(nests), "OUTPUT": "TEMPORARY_OUTPUT"})["OUTPUT"]
    loaded = {line.split(maxsplit=5)[-1] for line in Path("/proc/self/maps").read_text().splitlines()}
    return {"offered as": status, "mapped by": gdal.Open(made).GetMetadataItem("SOFTWARE"),
            "fftw": [path for path in loaded if "libfftw3_threads" in path]}


def main():
    try:
        steps = [install_and_map()]
        shutil.copy("later/plugins.xml", ".")
        steps += [install_and_map(), install_and_map()]
        Path("steps.json").write_text(json.dumps(steps))
    except Exception:
        traceback.print_exc(file=sys.__stderr__)
        os._exit(1)
    os._exit(0)


QTimer.singleShot(0, main)
