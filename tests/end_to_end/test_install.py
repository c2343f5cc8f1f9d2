import re
import shutil
import subprocess
from pathlib import Path

import pytest

from running.process import EXAMPLES, NESTS, run


def call(*words):
    return subprocess.run(words, stdout=subprocess.PIPE, text=True, check=True).stdout


@pytest.fixture
def installed(tmp_path, build, monkeypatch):
    call("cmake", "--install", build, "--prefix", tmp_path)
    monkeypatch.setenv("PPKRIGE_PLUGINS", str(tmp_path / "share/qgis/python/plugins"))
    return tmp_path / "share/qgis/python/plugins/ppkrige"


def test_the_installed_plugin_maps_its_own_example(installed, tmp_path):
    run("estimateintensity", INPUT=f"{installed}/examples/gorillas.gpkg|layername=nests", OUTPUT=tmp_path / "map.tif")
    assert (tmp_path / "map.tif").stat().st_size > 10_000


def output_of(source, program, prefix):
    """Of a program that is built outside the project, against what is installed under the prefix."""
    shutil.copytree(source, prefix / "program")
    call("cmake", "-S", prefix / "program", "-B", prefix / "build", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
    call("cmake", "--build", prefix / "build")
    return subprocess.run(prefix / "build" / program, stdout=subprocess.PIPE, text=True).stdout


@pytest.mark.parametrize("release, tests", [("1.1", 11), ("1.2", 4)])
def test_a_program_written_against_a_releases_headers_builds_and_gets_its_answers(installed, tmp_path, release, tests):
    printed = output_of(Path(__file__).parent / f"release-{release}/core-program", "core_program", tmp_path)
    assert printed.endswith(f"[  PASSED  ] {tests} tests.\n"), printed


def test_the_example_builds_against_the_installed_core(installed, tmp_path):
    printed = output_of(EXAMPLES / "core", "example", tmp_path)
    lower, upper, there = map(int, re.search(r"(\d+) to (\d+) predicted, (\d+)", printed).groups())
    assert 0 < lower < upper
    assert lower / 2 < there < 2 * upper


@pytest.mark.parametrize("name, old, new, message", [
    ("metadata.txt", rb"\nqgis=[\d.]+", b"\nqgis=3.16.0", "built for QGIS 3.16.0"),
    ("metadata.txt", rb"(\nqgis=\d+\.\d+)\.\d+", rb"\1.98", r"built for QGIS [\d.]+\.98"),
    ("metadata.txt", rb"\nqt=\d", b"\nqt=4", "on Qt 4"),
    ("lib/ppkrige_provider.so", rb"libfftw3\.so\.3", b"libfftwX.so.3", "libfftwX.so.3.*install it"),
], ids=["another QGIS", "another patch release", "another Qt", "a missing library"])
def test_the_loader_says_why_it_cannot_load(installed, tmp_path, name, old, new, message):
    (installed / name).write_bytes(re.sub(old, new, (installed / name).read_bytes()))
    with pytest.raises(RuntimeError, match=f"(?s)status 1:.*{message}"):
        run("estimateintensity", INPUT=NESTS, OUTPUT=tmp_path / "map.tif")
