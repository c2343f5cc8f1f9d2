"""Runs inside the QGIS desktop: takes the tutorial's steps, and a screenshot of each."""
from __future__ import annotations

import os
import sys
import time
import traceback
from pathlib import Path
from typing import Any, Callable

import processing
import qgis.utils
from processing.modeler.ModelerDialog import ModelerDialog
from qgis.core import QgsApplication, QgsFillSymbol, QgsMarkerSymbol, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QEventLoop, QTimer
from qgis.PyQt.QtWidgets import QDockWidget, QToolBar

EXAMPLES = Path(os.environ["PPKRIGE_EXAMPLES"])
IMAGES = Path(os.environ["PPKRIGE_IMAGES"])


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
    pause(1.5)
    widget.grab().save(str(IMAGES / f"{name}.png"))


def add_layer(name: str, symbol: Any) -> Any:
    layer = QgsVectorLayer(f"{EXAMPLES}/gorillas.gpkg|layername={name}", name)
    layer.renderer().setSymbol(symbol)
    return QgsProject.instance().addMapLayer(layer)


def tour() -> None:
    iface = qgis.utils.iface
    window = iface.mainWindow()
    window.setGeometry(0, 0, 1280, 720)
    for bar in window.findChildren(QToolBar):
        bar.setVisible(bar.objectName() in ("mFileToolBar", "mMapNavToolBar"))
    window.findChild(QDockWidget, "Browser").hide()
    sanctuary, block = (add_layer(name, QgsFillSymbol.createSimple({"style": "no", "outline_color": colour}))
                        for name, colour in (("sanctuary", "black"), ("block", "red")))
    nests = add_layer("nests", QgsMarkerSymbol.createSimple({"size": "1", "color": "white"}))

    # As the plugin manager would, to show that the provider comes back.
    qgis.utils.unloadPlugin("ppkrige")
    assert QgsApplication.processingRegistry().providerById("ppkrige") is None
    assert qgis.utils.loadPlugin("ppkrige") and qgis.utils.startPlugin("ppkrige")

    toolbox = qgis.utils.plugins["processing"].toolbox
    toolbox.show()
    toolbox.searchBox.setText("heatmap")
    window.resizeDocks([toolbox, window.findChild(QDockWidget, "Layers")], [330, 250], 1)
    pause(1)
    iface.mapCanvas().zoomToFullExtent()
    shoot(window, "toolbox")

    dialog = processing.createAlgorithmDialog("ppkrige:predictintensity", {
        "INPUT": nests, "WINDOW": sanctuary, "REGION": sanctuary, "EXCLUDE": block,
        "OUTPUT_ERROR": "TEMPORARY_OUTPUT"})
    dialog.show()
    dialog.resize(900, 860)
    shoot(dialog, "dialog")
    dialog.runButton().click()
    wait_for(lambda: len(QgsProject.instance().mapLayers()) == 5)
    dialog.close()
    tree = QgsProject.instance().layerTreeRoot()
    for node in tree.findLayers():
        node.setItemVisibilityChecked(not node.name().startswith("Standard error"))
        node.setExpanded(True)
    iface.messageBar().clearWidgets()
    for layer in (sanctuary, block, nests):
        node = tree.findLayer(layer)
        tree.insertChildNode(0, node.clone())
        tree.removeChildNode(node)
    shoot(window, "result")

    modeler = ModelerDialog.create()
    modeler.loadModel(str(EXAMPLES / "density.model3"))
    modeler.show()
    modeler.resize(1280, 720)
    shoot(modeler, "modeler")


def main() -> None:
    # Quitting the usual way would stop to ask about saving the project.
    try:
        tour()
    except Exception:
        traceback.print_exc(file=sys.__stderr__)
        os._exit(1)
    os._exit(0)


QTimer.singleShot(2000, main)
