"""Times algorithms within this process, without QGIS's start-up."""
from __future__ import annotations

import os
import sys
import threading
import time
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Iterator

from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback

from running.process import BUILD


@contextmanager
def running_qgis(profile: str) -> Iterator[None]:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application = QgsApplication([], False, profile)
    application.initQgis()
    sys.path.append(str(BUILD / "plugins"))
    plugin = __import__("ppkrige").classFactory(None)
    plugin.initProcessing()
    yield
    plugin.unload()
    application.exitQgis()


def algorithm_called(name: str) -> Any:
    return QgsApplication.processingRegistry().createAlgorithmById(f"ppkrige:{name}")


def seconds_of(name: str, parameters: dict[str, Any], feedback: Any = None) -> float:
    values = {key: str(value) if isinstance(value, Path) else value for key, value in parameters.items()}
    start = time.perf_counter()
    algorithm_called(name).run(values, QgsProcessingContext(), feedback or QgsProcessingFeedback(),
                               catchExceptions=False)
    return time.perf_counter() - start


def seconds_to_cancel(name: str, parameters: dict[str, Any], after: float) -> float:
    """Zero if the run was over by then."""
    feedback = QgsProcessingFeedback()
    timer = threading.Timer(after, feedback.cancel)
    timer.start()
    seconds = seconds_of(name, parameters, feedback)
    timer.cancel()
    return max(0, seconds - after)
