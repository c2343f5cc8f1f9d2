"""Lists a folder's ZIPs in its plugins.xml, which makes it a repository for QGIS. Prints that file's path.

Usage: repository.py FOLDER [ADDRESS]

ADDRESS is where the folder will be served. Without it, the folder serves where it is, as on a shared drive.
"""
from __future__ import annotations

import re
import sys
import zipfile
from pathlib import Path
from urllib.parse import urlsplit
from xml.etree import ElementTree

from plugin_zip import metadata_in

NAME = re.compile(r"ppkrige-(?P<version>[\d.]+)-qgis(?P<qgis>\d+\.\d+)\.(?P<patch>\d+)-(?P<system>.+)\.zip")


def releases_fitting(name: re.Match[str]) -> tuple[str, str]:
    """The first and the last. Only on Windows does a build outlive a patch release of QGIS."""
    patches = ("0", "99") if name["system"].startswith("windows") else (name["patch"], name["patch"])
    return f"{name['qgis']}.{patches[0]}", f"{name['qgis']}.{patches[1]}"


def newest_for_each_qgis(folder: Path) -> dict[tuple[str, str], Path]:
    names = [match for path in folder.iterdir() if (match := NAME.fullmatch(path.name))]
    systems = sorted({name["system"] for name in names})
    if not systems:
        sys.exit(f"{folder} holds no ZIP of ppkrige. Run tools/package first.")
    if len(systems) > 1:
        sys.exit(f"{folder} holds ZIPs for {' and '.join(systems)}, and QGIS cannot tell which is its own. Give each "
                 "system a folder.")
    names.sort(key=lambda name: [int(number) for number in [*name["version"].split("."), name["patch"]]])
    return {releases_fitting(name): folder / name[0] for name in names}


def entry_for(path: Path, qgis: tuple[str, str], address: str) -> ElementTree.Element:
    with zipfile.ZipFile(path) as archive:
        about = metadata_in(archive.read("ppkrige/metadata.txt"))["general"]
    entry = ElementTree.Element("pyqgis_plugin", name=about["name"], version=about["version"])
    # QGIS takes the plugin's id from this name, up to its first dot.
    items = {"file_name": f"ppkrige.{about['version']}.zip", "download_url": f"{address.rstrip('/')}/{path.name}",
             "qgis_minimum_version": qgis[0], "qgis_maximum_version": qgis[1], "author_name": about["author"],
             **{key: about[key] for key in ("version", "description", "about", "category", "tags")}}
    for tag, text in items.items():
        ElementTree.SubElement(entry, tag).text = text
    return entry


def write_repository(folder: Path, address: str = "") -> Path:
    address = address or folder.resolve().as_uri()
    if urlsplit(address).scheme not in ("http", "https", "file"):
        sys.exit(f'QGIS could not download from "{address}". Give the whole address, as in https://example.org/qgis.')
    plugins = ElementTree.Element("plugins")
    plugins.extend([entry_for(path, qgis, address) for qgis, path in newest_for_each_qgis(folder).items()])
    ElementTree.indent(plugins)
    ElementTree.ElementTree(plugins).write(folder / "plugins.xml", encoding="utf-8", xml_declaration=True)
    return folder / "plugins.xml"


if __name__ == "__main__":
    print(write_repository(Path(sys.argv[1]), *sys.argv[2:]))
