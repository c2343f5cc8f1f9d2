"""Works the QGIS desktop from inside, as a user would, and takes screenshots."""
from __future__ import annotations

import os
import time
from pathlib import Path
from typing import Any, Callable, Iterator

import processing
from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
from qgis.core import (QgsApplication, QgsLayoutExporter, QgsLayoutItemLegend, QgsLayoutItemMap, QgsLayoutPoint,
                       QgsLayoutSize, QgsPointXY, QgsPrintLayout, QgsProject)
from qgis.PyQt.QtCore import QEventLoop, QPoint, Qt, QTimer, QUrl
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAbstractButton, QComboBox, QDockWidget, QGroupBox, QScrollArea, QToolBar
from qgis.utils import iface, plugins

IMAGES = Path(os.environ["PPKRIGE_IMAGES"])
# Those of the installed plugin.
EXAMPLES = Path(os.environ["PPKRIGE_EXAMPLES"])


def pause(seconds: float) -> None:
    loop = QEventLoop()
    QTimer.singleShot(int(1000 * seconds), loop.quit)
    loop.exec()


def wait_for(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + 60
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("QGIS did not get there in a minute")
        pause(0.2)


def shoot(widget: Any, name: str) -> None:
    pause(1)
    widget.grab().save(str(IMAGES / f"{name}.png"))


def shoot_window(name: str) -> None:
    iface.messageBar().clearWidgets()
    pause(0.5)
    iface.mapCanvas().waitWhileRendering()
    shoot(iface.mainWindow(), name)


def shoot_layout(name: str) -> None:
    """A print layout of the canvas, with a legend as QGIS makes it of the layers that show."""
    layout = QgsPrintLayout(QgsProject.instance())
    layout.initializeDefaults()
    layout.pageCollection().page(0).setPageSize(QgsLayoutSize(297, 170))
    view = QgsLayoutItemMap(layout)
    view.setRect(0, 0, 205, 160)
    view.attemptMove(QgsLayoutPoint(5, 5))
    view.zoomToExtent(iface.mapCanvas().fullExtent())
    layout.addLayoutItem(view)
    legend = QgsLayoutItemLegend(layout)
    legend.setLinkedMap(view)
    legend.setLegendFilterByMapEnabled(True)
    legend.attemptMove(QgsLayoutPoint(212, 5))
    layout.addLayoutItem(legend)
    assert QgsLayoutExporter(layout).renderPageToImage(0, dpi=100).save(str(IMAGES / f"{name}.png"))


def arrange_window() -> None:
    window = iface.mainWindow()
    window.setGeometry(0, 0, 1200, 660)
    for bar in window.findChildren(QToolBar):
        bar.setVisible(bar.objectName() in ("mFileToolBar", "mMapNavToolBar", "mDigitizeToolBar"))
    window.findChild(QDockWidget, "Browser").hide()
    window.resizeDocks([window.findChild(QDockWidget, "Layers")], [340], Qt.Horizontal)


def start_with(*files: str) -> None:
    """A new project, with these examples dragged in one after another."""
    QgsProject.instance().setDirty(False)
    iface.newProject()
    # QGIS takes the first layer's CRS only once it has seen the project empty.
    pause(0.5)
    for name in files:
        (iface.addRasterLayer if name.endswith(".tif") else iface.addVectorLayer)(
            str(EXAMPLES / name), Path(name).stem, "gdal" if name.endswith(".tif") else "ogr")
    pause(0.5)
    iface.mapCanvas().zoomToFullExtent()


def layer(name: str) -> Any:
    return next(each for each in QgsProject.instance().mapLayers().values() if each.name().endswith(name))


def stack() -> list[str]:
    """The layers' names, from the top down."""
    return [node.name() for node in QgsProject.instance().layerTreeRoot().findLayers()]


def run(algorithm: str, choices: dict[str, object], picture: str = "", advanced: str = "") -> None:
    """Opens the dialog, makes the choices and presses Run. All else stays as the dialog starts.

    The picture shows Advanced open at the parameter that `advanced` names, if any.
    """
    dialog = processing.createAlgorithmDialog(algorithm if ":" in algorithm else f"ppkrige:{algorithm}")
    dialog.setParameters(choices)
    dialog.show()
    dialog.resize(920, 600)
    pause(0.5)
    dialog.findChild(QGroupBox, "grpAdvanced").setProperty("collapsed", not advanced)
    pause(0.2)
    form = dialog.mainWidget().findChild(QScrollArea)
    dialog.resize(920, min(1000, dialog.height() + form.widget().sizeHint().height() - form.viewport().height() + 10))
    pause(0.2)
    if advanced:
        form.ensureWidgetVisible(dialog.mainWidget().wrappers[advanced].wrappedWidget(), 0, 400)
    if algorithm.isalpha():
        assert Path(QUrl(dialog.algorithm().helpUrl()).toLocalFile()).is_file()
    if picture:
        shoot(dialog, picture)
    dialog.runButton().click()
    wait_for(dialog.wasExecuted)
    pause(0.5)
    assert dialog.results(), f"{algorithm} failed"
    dialog.close()
    plugins["processing"].resultsDock.hide()


def run_batch(algorithm: str, rows: list[dict[str, object]]) -> None:
    """Fills a row of the batch dialog for each run, asks for the layers to be loaded, and presses Run."""
    registry = QgsApplication.processingRegistry()
    dialog = BatchAlgorithmDialog(registry.createAlgorithmById(f"ppkrige:{algorithm}"), iface.mainWindow())
    dialog.show()
    panel = dialog.mainWidget()
    panel.addRow(len(rows) - 1)
    for row, choices in enumerate(rows):
        for name, value in choices.items():
            fill = panel.tblParameters.cellWidget(0, panel.parameter_to_column[name])
            fill.setRowValue(row, value, processing.createContext())
    panel.checkLoadLayersOnCompletion.setChecked(True)
    dialog.runButton().click()
    pause(0.5)
    dialog.close()
    plugins["processing"].resultsDock.hide()


def play(step: Any) -> Iterator[int]:
    """Opens the Temporal Controller, chooses its animation and this step, and goes through the frames."""
    panel = iface.mainWindow().findChild(QDockWidget, "Temporal Controller")
    panel.show()
    panel.findChild(QAbstractButton, "mNavigationAnimated").click()
    steps = panel.findChild(QComboBox, "mTimeStepsComboBox")
    steps.setCurrentIndex(steps.findData(step))
    pause(0.5)
    for frame in range(iface.mapCanvas().temporalController().totalFrameCount()):
        yield frame
        panel.findChild(QAbstractButton, "mNextButton").click()
    panel.findChild(QAbstractButton, "mNavigationOff").click()
    panel.hide()


def draw_polygon(corners: list[tuple[float, float]]) -> None:
    """Clicks each corner on the map, and finishes with the right button."""
    canvas = iface.mapCanvas()
    iface.actionAddFeature().trigger()
    for number, corner in enumerate([*corners, corners[-1]]):
        pixel = canvas.getCoordinateTransform().transform(QgsPointXY(*corner))
        QTest.mouseClick(canvas.viewport(), Qt.LeftButton if number < len(corners) else Qt.RightButton,
                         pos=QPoint(round(pixel.x()), round(pixel.y())))
