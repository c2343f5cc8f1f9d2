"""Describes the built provider. Prints docs/algorithms.md, or with --json the interface that scripts rely on."""
from __future__ import annotations

import json
import os
import sys
import tempfile
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsProcessingParameterDefinition

from manual.tables import markdown

BUILD = Path(os.environ.get("PPKRIGE_BUILD", Path(__file__).resolve().parents[2] / "build"))
INTRODUCTION = """# Algorithms

Each is called as `ppkrige:ID`. Distances are in metres, and intensities are per `AREA_UNIT`. Options are given by
their number. This page is written from the provider by `tools/update-reference`.
"""


def is_optional(parameter: Any) -> bool:
    return bool(parameter.flags() & QgsProcessingParameterDefinition.FlagOptional)


def interface(algorithm: Any) -> dict[str, str]:
    lines = {f"output {output.name()}": output.type() for output in algorithm.outputDefinitions()}
    for parameter in algorithm.parameterDefinitions():
        default = parameter.defaultValue()
        lines[parameter.name()] = " ".join(
            [parameter.type(), "optional" if is_optional(parameter) else "required"]
            + ([] if default is None else [f"default {default}"]))
        if parameter.type() == "enum":
            lines.update({f"{parameter.name()} {number}": label for number, label in enumerate(parameter.options())})
    return lines


def row(parameter: Any) -> tuple[str, ...]:
    words = parameter.help().replace("|", "\\|")
    if parameter.type() == "enum":
        words += " " + ", ".join(f"{number} {label}" for number, label in enumerate(parameter.options())) + "."
    default = parameter.defaultValue()
    if default is None:
        default = "optional" if is_optional(parameter) else "required"
    return f"`{parameter.name()}`", parameter.description(), str(default).lower(), words


def page(algorithms: list[Any]) -> str:
    rows = {algorithm.name(): [row(each) for each in algorithm.parameterDefinitions()] for algorithm in algorithms}
    # The plainest map comes first, and so gives the shared parameters their order.
    everywhere = [each for name in sorted(rows, key=lambda name: name != "estimateintensity") for each in rows[name]]
    # A parameter is described once if the algorithms that share it mean the same by it.
    shared = {each[0]: each for each in everywhere if everywhere.count(each) == max(
        everywhere.count(other) for other in everywhere if other[0] == each[0]) > 2}
    header = ["Parameter", "Label", "Default", "Meaning"]
    parts = [INTRODUCTION, "## Shared parameters\n", markdown(header, shared.values())]
    for algorithm in algorithms:
        own = rows[algorithm.name()]
        parts += [f"## {algorithm.displayName()}: `{algorithm.name()}`\n", f"{algorithm.shortDescription()}\n",
                  "Shared: " + ", ".join(each[0] for each in own if each in shared.values()) + ".\n"]
        if special := [each for each in own if each not in shared.values()]:
            parts.append(markdown(header, special))
        files = {each.name() for each in algorithm.destinationParameterDefinitions()}
        results = [(f"`{each.name()}`", each.description()) for each in algorithm.outputDefinitions()
                   if each.name() not in files]
        parts += [markdown(["Result", "Meaning"], results)] if results else []
    return "\n".join(parts)


def main() -> None:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as profile:
        application = QgsApplication([], False, profile)
        sys.path.insert(0, str(BUILD / "plugins"))
        __import__("ppkrige").classFactory(None).initProcessing()
        algorithms = application.processingRegistry().providerById("ppkrige").algorithms()
        algorithms.sort(key=lambda each: (each.groupId() != "maps", each.groupId(), each.name()))
        if "--json" in sys.argv:
            interfaces = {each.name(): interface(each) for each in algorithms}
            text = json.dumps(interfaces, indent=1, ensure_ascii=False) + "\n"
        else:
            text = page(algorithms)
        sys.stdout.buffer.write(text.encode())
        application.exitQgis()


if __name__ == "__main__":
    main()
