"""Point Pattern Kriging: a Processing provider in C++, behind the Python plugin that QGIS needs to find it."""
from .loader import Plugin


def classFactory(iface: object) -> Plugin:
    return Plugin()
