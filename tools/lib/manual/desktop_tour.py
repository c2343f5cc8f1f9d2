"""Runs inside the QGIS desktop: takes the steps of the tutorial and of each how-to, and their screenshots."""
from __future__ import annotations

import os
import sys
import tempfile
import traceback

import qgis.utils
from processing.modeler.ModelerDialog import ModelerDialog
from qgis.core import QgsApplication, QgsProject, QgsUnitTypes, QgsVectorLayer
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.utils import iface

sys.path.insert(0, os.environ["PPKRIGE_TOOLS"])

from manual.desktop import (EXAMPLES, arrange_window, draw_polygon, layer, pause, play, run,  # noqa: E402
                            run_batch, shoot, shoot_layout, shoot_window, stack, start_with)

TEMPORARY = "TEMPORARY_OUTPUT"


def gorillas(*more: str, with_block: bool = False) -> dict[str, object]:
    start_with(*more, "gorillas.gpkg")
    if not with_block:
        QgsProject.instance().removeMapLayer(layer("block"))
    return {"INPUT": layer("nests"), "WINDOW": layer("sanctuary")}


def hide(name: str) -> None:
    QgsProject.instance().layerTreeRoot().findLayer(layer(name)).setItemVisibilityChecked(False)


def toolbox() -> None:
    # As the plugin manager would, to show that the provider comes back.
    qgis.utils.unloadPlugin("ppkrige")
    assert QgsApplication.processingRegistry().providerById("ppkrige") is None
    assert qgis.utils.loadPlugin("ppkrige") and qgis.utils.startPlugin("ppkrige")
    gorillas()
    panel = qgis.utils.plugins["processing"].toolbox
    panel.show()
    panel.searchBox.setText("point pattern kriging")
    iface.mainWindow().resizeDocks([panel], [330], Qt.Horizontal)
    pause(1)
    iface.mapCanvas().zoomToFullExtent()
    shoot_window("toolbox")
    panel.hide()


def tutorial() -> None:
    survey: dict[str, object] = {**gorillas(), "QUANTITY": "nests"}
    run("estimateintensity", survey, "dialog")
    assert stack()[-1] == "Density (nests)", stack()
    shoot_window("result")
    shoot_layout("layout")
    run("estimateintensity", {**survey, "FINEST_SCALE": 500})
    shoot_window("smoother")
    hidden = {**gorillas(with_block=True), "EXCLUDE": layer("block"), "QUANTITY": "nests"}
    run("predictintensity", hidden)
    shoot_window("filled")
    run("zonetotals", {**hidden, "ZONES": layer("block")}, "total-dialog")


def drawn_area() -> None:
    nests = gorillas()["INPUT"]
    drawn = QgsProject.instance().addMapLayer(QgsVectorLayer("Polygon?crs=EPSG:32632", "searched", "memory"))
    iface.setActiveLayer(drawn)
    drawn.startEditing()
    draw_polygon([(581300, 676300), (581900, 677900), (583200, 677800), (583600, 676600), (582600, 675700)])
    assert drawn.commitChanges() and drawn.featureCount() == 1
    shoot_window("drawn")
    run("estimateintensity", {"INPUT": nests, "WINDOW": drawn})


def totals() -> None:
    survey = gorillas(with_block=True)
    run("native:creategrid", {"TYPE": 2, "EXTENT": layer("sanctuary"), "HSPACING": 1000, "VSPACING": 1000,
                              "CRS": "EPSG:32632"})
    run("native:clip", {"INPUT": layer("Grid"), "OVERLAY": layer("sanctuary")})
    hide("Grid")
    run("zonetotals", {**survey, "ZONES": layer("Clipped"), "EXCLUDE": layer("block")}, "zones-dialog")
    shoot_window("zones")


def hotspots() -> None:
    run("hotspots", {**gorillas(), "FINEST_SCALE": 300}, "hotspots-dialog")
    shoot_window("hotspots")


def counts() -> None:
    gorillas("plots.csv")
    run("krigecounts", {"INPUT": layer("plots"), "COUNT_FIELD": "nests", "SEARCH_DISTANCE": 100,
                        "REGION": layer("sanctuary")}, "counts-dialog")
    hide("nests")
    shoot_window("counts")


def districts() -> None:
    gorillas("elevation.tif")
    run("native:creategrid", {"TYPE": 4, "EXTENT": layer("sanctuary"), "HSPACING": 700, "VSPACING": 700,
                              "CRS": "EPSG:32632"})
    run("native:clip", {"INPUT": layer("Grid"), "OVERLAY": layer("sanctuary")})
    run("native:countpointsinpolygon", {"POLYGONS": layer("Clipped"), "POINTS": layer("nests"), "FIELD": "nests"})
    for name in ("Grid", "Clipped", "nests", "elevation"):
        hide(name)
    run("krigecounts", {"INPUT": layer("Count"), "COUNT_FIELD": "nests", "COVARIATES": [layer("elevation").id()]})
    shoot_window("districts")


def change_over_time() -> None:
    survey = gorillas()
    hide("nests")
    with tempfile.TemporaryDirectory() as folder:
        # A second run to the same file must replace the first one's layers.
        for period, count in ((4, 14), (5, 4)):
            run("changeovertime", {**survey, "TIME_FIELD": "date", "PERIOD": period, "QUANTITY": "nests",
                                   "OUTPUT": f"{folder}/years.tif", "OUTPUT_TOTALS": None, "OUTPUT_AREAS": None})
            assert len(QgsProject.instance().layerTreeRoot().findGroups()) == 1, stack()
            periods = QgsProject.instance().layerTreeRoot().findGroup("years").findLayers()
            assert [node.layer().renderer().usesBands() for node in periods] == [[k + 1] for k in range(count)], stack()
            assert all(node.isVisible() for node in periods), stack()
        for frame in play(QgsUnitTypes.TemporalYears):
            now = iface.mapCanvas().temporalRange()
            shown = [node.name() for node in periods if node.layer().temporalProperties().isVisibleInTemporalRange(now)]
            assert shown == [str(2006 + frame)], shown
            if frame == 2:
                shoot_window("time")
        start_with()


def kinds() -> None:
    survey = gorillas()
    hide("nests")
    run("mapbykind", {**survey, "KIND_FIELD": "troop"}, "kinds-dialog")
    root = QgsProject.instance().layerTreeRoot()
    group = next(node for node in root.findGroups() if node.name().startswith("Maps by kind"))
    assert [node.name() for node in group.findLayers()] == ["major", "minor"], stack()
    assert [node.layer().renderer().usesBands() for node in group.findLayers()] == [[1], [2]]
    assert not group.isExpanded() and not group.isVisible(), stack()
    assert any(node.name().startswith("Richness") and node.isVisible() for node in root.findLayers()), stack()
    shoot_window("kinds")


def along_lines() -> None:
    start_with("transects.gpkg")
    run("alonglines", {"INPUT": layer("sightings"), "NETWORK": layer("transects"), "SNAP_DISTANCE": 100})
    assert layer("Density along lines (sightings)").renderer().classAttribute() == "density", stack()


def plan() -> None:
    region = gorillas("plots.csv")["WINDOW"]
    hide("nests")
    plots = {"INPUT": layer("plots"), "COUNT_FIELD": "nests", "SEARCH_DISTANCE": 100, "REGION": region}
    run("krigecounts", plots)
    run("plansurvey", {**plots, "NEW_PLOTS": 30, "NEW_RADIUS": 50})
    shoot_window("plan")


def covariates() -> None:
    survey = gorillas("elevation.tif", "vegetation.tif")
    run("estimateintensity", {**survey, "COVARIATES": [layer("elevation").id()],
                              "CATEGORIES": [layer("vegetation").id()]}, "covariates-dialog", advanced="COVARIATES")
    hide("elevation")
    hide("vegetation")
    shoot_window("covariates")


def transects() -> None:
    gorillas("transects.gpkg")
    hide("nests")
    run("distancesampling", {"INPUT": layer("sightings"), "TRANSECTS": layer("transects"), "TRUNCATION": 60,
                             "REGION": layer("sanctuary"), "DISTANCE_FIELD": "distance"}, "transects-dialog")
    shoot_window("transects")


def by_season() -> object:
    """Splits the nests into the layers rainy and dry, and returns the surveyed area."""
    window = gorillas()["WINDOW"]
    iface.setActiveLayer(layer("nests"))
    iface.actionDuplicateLayer().trigger()
    for copy, season in ((layer("nests"), "rainy"), (layer("copy"), "dry")):
        copy.setSubsetString(f"season = '{season}'")
        copy.setName(season)
    return window


def comparison() -> None:
    window = by_season()
    run("comparepatterns", {"INPUT": layer("rainy"), "CONTROLS": layer("dry"), "WINDOW": window, "REGION": window},
        "comparison-dialog")
    shoot_window("comparison")


def checks() -> None:
    run("crossvalidate", gorillas(), "validation-dialog")
    shoot_window("validation")
    run("paircorrelation", gorillas())
    run("optimalmesh", {**gorillas(), "OUTPUT": TEMPORARY})
    run("simulate", {"WINDOW": gorillas()["WINDOW"], "PROCESS": 1, "INTENSITY": 30, "OUTPUT_INTENSITY": TEMPORARY})
    assert [name.split()[0] for name in stack() if name[0].isupper()] == ["Simulated", "True"], stack()


def batch() -> None:
    window = by_season()
    with tempfile.TemporaryDirectory() as folder:
        run_batch("estimateintensity", [{"INPUT": layer(name), "WINDOW": window, "OUTPUT": f"{folder}/{name}-map.tif"}
                                        for name in ("rainy", "dry")])
        for name in ("rainy-map", "dry-map"):
            assert stack().index(name) > stack().index("rainy"), stack()
            assert layer(name).renderer().type() == "singlebandpseudocolor"
            assert "PREDICTOR=1" in layer(name).htmlMetadata()
        start_with()


def models() -> None:
    for name in ("density", "transects", "comparison"):
        modeler = ModelerDialog.create()
        modeler.loadModel(str(EXAMPLES / f"{name}.model3"))
        assert modeler.model().validate()[0]
        modeler.show()
        modeler.resize(1200, 660)
        shoot(modeler, f"{name}-model")
        modeler.hide()


def main() -> None:
    # Quitting the usual way would stop to ask about saving the project.
    try:
        arrange_window()
        for steps in (toolbox, tutorial, drawn_area, totals, hotspots, counts, districts, change_over_time, kinds,
                      along_lines, plan, covariates, transects, comparison, checks, batch, models):
            print(f"Following: {steps.__name__}", file=sys.__stderr__, flush=True)
            steps()
    except Exception:
        traceback.print_exc(file=sys.__stderr__)
        os._exit(1)
    os._exit(0)


QTimer.singleShot(2000, main)
