"""Packs a build's plugin, with the libraries that QGIS lacks, for QGIS's installer. Prints the ZIP's path.

Usage: plugin_zip.py BUILD_FOLDER FOLDER
"""
from __future__ import annotations

import configparser
import platform
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path


def this_system() -> str:
    name = {"win32": "windows", "darwin": "macos"}.get(sys.platform, sys.platform)
    return f"{name}-{platform.machine().lower().replace('amd64', 'x86_64')}"


def metadata_in(text: bytes) -> configparser.ConfigParser:
    metadata = configparser.ConfigParser(interpolation=None)
    metadata.read_string(text.decode("utf-8"))
    return metadata


def install(build: Path, staging: Path) -> Path:
    """Returns the plugin's folder. DESTDIR would also catch an absolute PPKRIGE_PLUGINS_FOLDER, but not on Windows."""
    launcher = [] if sys.platform == "win32" else ["env", f"DESTDIR={staging}"]
    for component in ("plugin", "libraries"):
        subprocess.run([*launcher, "cmake", "--install", str(build), "--config", "Release", "--component", component,
                        "--prefix", str(staging), "--strip"], stdout=subprocess.DEVNULL, check=True)
    return next(staging.rglob("metadata.txt")).parent


def pack(build: Path, folder: Path) -> Path:
    with tempfile.TemporaryDirectory() as staging:
        plugin = install(build, Path(staging).resolve())
        metadata = metadata_in((plugin / "metadata.txt").read_bytes())
        path = folder / f"ppkrige-{metadata['general']['version']}-qgis{metadata['build']['qgis']}-{this_system()}.zip"
        files = sorted(file for file in plugin.rglob("*") if file.is_file())
        # The installer makes no links, so a library goes in under the name that it is asked for by.
        linked = {file.resolve() for file in files if file.is_symlink()}
        folder.mkdir(parents=True, exist_ok=True)
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
            for file in files:
                if file not in linked:
                    archive.write(file, file.relative_to(plugin.parent))
    return path


if __name__ == "__main__":
    print(pack(Path(sys.argv[1]), Path(sys.argv[2])))
