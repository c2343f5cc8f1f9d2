"""Runs clang-tidy on each file or batch of a build, except those that are unchanged since they last passed.

Usage: tidy.py BUILD_FOLDER
"""
from __future__ import annotations

import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PASSED = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "ppkrige" / "tidy"


def sources_of(compiled: Path, build: Path) -> list[Path]:
    """The files of a batch, or the file itself. None for what the build generates."""
    compiled = compiled.resolve()
    if build / "joined" in compiled.parents:
        return [(compiled.parent / name).resolve() for name in included_by(compiled)]
    return [] if build in compiled.parents else [compiled]


def included_by(path: Path) -> list[str]:
    return re.findall(r'#include "(.+)"', path.read_text(encoding="utf-8"))


def located(line: str, source: Path) -> str:
    """An include that is relative to its file, as one that holds anywhere."""
    found = re.match(r'#include "(.+)"', line)
    header = source.parent / found[1] if found else None
    return f'#include "{header.resolve()}"' if header and header.exists() else line


def with_own_headers(sources: list[Path]) -> list[Path]:
    found = list(sources)
    for path in found:
        for name in included_by(path):
            for header in ((path.parent / name).resolve(), ROOT / name):
                if header.exists() and header not in found:
                    found.append(header)
    return found


def shared_state() -> bytes:
    """What every result depends on: the checks, and the versions of the tool and of the libraries' headers."""
    packages = ["clang-tidy", "libqgis-dev", "libeigen3-dev", "libboost-dev", "libgtest-dev", "libgdal-dev", "g++"]
    versions = subprocess.run(["dpkg-query", "-W", *packages], capture_output=True).stdout
    return versions + (ROOT / ".clang-tidy").read_bytes()


def findings_in(sources: list[Path], entry: dict[str, str]) -> str:
    """Some checks look only at the main file, so a batch's files are pasted into one instead of included."""
    lines = [(source, number, line) for source in sources
             for number, line in enumerate(source.read_text(encoding="utf-8").split("\n"), 1)]
    flags = [word for word in shlex.split(entry["command"])[1:] if word != entry["file"]]
    with tempfile.TemporaryDirectory() as folder:
        pasted = Path(folder) / "pasted.cpp"
        pasted.write_text("\n".join(located(line, source) for source, _, line in lines), encoding="utf-8")
        result = subprocess.run(["clang-tidy", f"--config-file={ROOT / '.clang-tidy'}", "--quiet", pasted, "--", *flags,
                                 "-Wno-unknown-warning-option"],
                                capture_output=True, text=True)
    if not result.returncode:
        return ""
    return re.sub(rf"{re.escape(str(pasted))}:(\d+)", lambda found: "{}:{}".format(*lines[int(found[1]) - 1][:2]),
                  f"{result.stdout}{result.stderr}clang-tidy ended with status {result.returncode}")


def passes(build: Path, entry: dict[str, str], state: bytes) -> bool:
    sources = sources_of(Path(entry["file"]), build)
    command = entry["command"].replace(str(build), "").replace(str(ROOT), "")
    digest = hashlib.sha256(state + command.encode())
    for path in with_own_headers(sources):
        digest.update(path.read_bytes())
    stamp = PASSED / digest.hexdigest()
    if not stamp.exists():
        if findings := findings_in(sources, entry):
            print(findings, flush=True)
            return False
        stamp.touch()
    return True


def main(build: Path) -> int:
    PASSED.mkdir(parents=True, exist_ok=True)
    entries = json.loads((build / "compile_commands.json").read_text(encoding="utf-8"))
    ours = [entry for entry in entries if sources_of(Path(entry["file"]), build)]
    state = shared_state()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(lambda entry: passes(build, entry, state), ours))
    print(f"clang-tidy: {sum(results)} of {len(results)} batches are clean")
    return 0 if ours and all(results) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()))
