"""Runs clang-tidy on each file of a build, except those that are unchanged since they last passed.

Usage: tidy.py BUILD_FOLDER
"""
from __future__ import annotations

import hashlib
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PASSED = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "ppkrige" / "tidy"


def with_own_headers(source: Path) -> list[Path]:
    found = [source]
    for path in found:
        for name in re.findall(r'#include "(.+)"', path.read_text(encoding="utf-8")):
            for header in ((path.parent / name).resolve(), ROOT / name):
                if header.exists() and header not in found:
                    found.append(header)
    return found


def shared_state() -> bytes:
    """What every result depends on: the checks, and the versions of the tool and of the libraries' headers."""
    packages = ["clang-tidy", "libqgis-dev", "libeigen3-dev", "libboost-dev", "libgtest-dev", "libgdal-dev", "g++"]
    versions = subprocess.run(["dpkg-query", "-W", *packages], capture_output=True).stdout
    return versions + (ROOT / ".clang-tidy").read_bytes()


def passes(build: Path, entry: dict[str, str], state: bytes) -> bool:
    source = Path(entry["file"])
    command = entry["command"].replace(str(build), "").replace(str(ROOT), "")
    digest = hashlib.sha256(state + command.encode())
    for path in with_own_headers(source):
        digest.update(path.read_bytes())
    stamp = PASSED / digest.hexdigest()
    if stamp.exists():
        return True
    result = subprocess.run(["clang-tidy", "-p", str(build), "--quiet", str(source)], capture_output=True, text=True)
    if result.returncode:
        print(result.stdout + result.stderr, flush=True)
    else:
        stamp.touch()
    return not result.returncode


def main(build: Path) -> int:
    PASSED.mkdir(parents=True, exist_ok=True)
    entries = json.loads((build / "compile_commands.json").read_text(encoding="utf-8"))
    ours = [entry for entry in entries if build not in Path(entry["file"]).parents]
    state = shared_state()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(lambda entry: passes(build, entry, state), ours))
    print(f"clang-tidy: {sum(results)} of {len(results)} files are clean")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()))
