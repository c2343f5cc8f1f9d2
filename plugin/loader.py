"""Loads the provider's library, after making sure that it was built for this QGIS."""
from __future__ import annotations

import configparser
import ctypes
import sys
from pathlib import Path

from qgis.core import Qgis, QgsApplication, QgsMessageLog
from qgis.PyQt.QtCore import QCoreApplication, QLocale, QTranslator, qVersion

from .library import CURE, LoadError, open_library, working_copy

FOLDER = Path(__file__).resolve().parent


def require_matching_build(folder: Path) -> None:
    # QGIS's C++ interface changes between its releases, and loading the wrong library can crash before any of our
    # code runs. So the versions are kept beside the library, not in it.
    metadata = configparser.ConfigParser(interpolation=None)
    metadata.read(folder / "metadata.txt", encoding="utf-8")
    built_qgis = metadata.get("build", "qgis", fallback="unknown")
    built_qt = metadata.get("build", "qt", fallback="unknown")
    running_qgis = Qgis.version().split("-")[0]
    running_qt = qVersion().split(".")[0]
    # Only on Windows does the name of QGIS's library lack the patch number.
    numbers = 2 if sys.platform == "win32" else 3
    if built_qgis.split(".")[:numbers] != running_qgis.split(".")[:numbers] or built_qt != running_qt:
        raise LoadError(f"ppkrige was built for QGIS {built_qgis} on Qt {built_qt}, "
                        f"but this is QGIS {running_qgis} on Qt {running_qt}. {CURE}")


def load_library(folder: Path = FOLDER) -> ctypes.CDLL:
    require_matching_build(folder)
    profile = Path(QgsApplication.qgisSettingsDirPath()).resolve()
    if profile / "python" in folder.parents:
        return open_library(working_copy(folder / "lib", profile / "ppkrige-libraries"))
    return open_library(folder / "lib")


class Plugin:
    """The library stays in memory once loaded, so that algorithms still running can outlive an unload."""

    def __init__(self) -> None:
        self.library: ctypes.CDLL | None = None
        self.translator = QTranslator()

    def initProcessing(self) -> None:
        if self.translator.load(QLocale(QgsApplication.locale()), "ppkrige", "_", str(FOLDER / "translations")):
            QCoreApplication.installTranslator(self.translator)
        try:
            self.library = load_library()
            if not self.library.ppkrigeRegister(str(FOLDER).encode("utf-8", "replace")):
                raise LoadError(f"QGIS did not accept ppkrige's Processing provider. {CURE}")
        except LoadError as error:
            # The desktop shows the exception; qgis_process would only say that an algorithm was not found.
            QgsMessageLog.logMessage(str(error), "ppkrige", Qgis.MessageLevel.Critical)
            if sys.__stderr__:
                print(error, file=sys.__stderr__, flush=True)
            raise

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        if self.library:
            self.library.ppkrigeUnregister()
        QCoreApplication.removeTranslator(self.translator)
