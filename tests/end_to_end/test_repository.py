"""The ZIP and its plugins.xml, through the QGIS desktop's own installer, from a loopback server or a folder."""
import functools
import json
import os
import shutil
import subprocess
import sys
import threading
import zipfile
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from xml.etree import ElementTree

import pytest

from plugin_zip import metadata_in, pack
from repository import write_repository
from running.process import BUILD, ROOT

INSIDE = Path(__file__).with_name("use_installer.py")
# QGIS takes its Python from the PATH.
SYSTEM = {**os.environ, "PATH": f"/usr/bin:{os.environ['PATH']}"}
SETTINGS = r"""[app]
plugin_repositories\QGIS%20Official%20Plugin%20Repository\enabled=false
plugin_repositories\ours\url={address}/plugins.xml
news-feed\items\httpsfeedqgisorg\disabled=true
[core]
NewsFeed\httpsfeedqgisorg\disabled=true
[plugin-manager]
automatically-check-for-updates=false
[PythonPlugins]
processing=true
"""


@pytest.fixture(scope="module")
def packed(tmp_path_factory):
    return pack(BUILD, tmp_path_factory.mktemp("packed"))


@pytest.fixture(params=["web server", "shared drive"])
def served(request, tmp_path):
    if request.param == "shared drive":
        yield tmp_path.as_uri()
        return
    with ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(SimpleHTTPRequestHandler, directory=tmp_path)) as http:
        threading.Thread(target=http.serve_forever).start()
        yield f"http://127.0.0.1:{http.server_port}"
        http.shutdown()


def version_of(path):
    with zipfile.ZipFile(path) as archive:
        return metadata_in(archive.read("ppkrige/metadata.txt"))["general"]["version"]


def as_version(path, version, folder):
    """The same ZIP, with another number in its metadata and in its library."""
    old = version_of(path)
    assert len(old) == len(version)
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(folder / path.name.replace(old, version, 1), "w") as copy:
        for name in source.namelist():
            numbered = name.endswith(("metadata.txt", "ppkrige_provider.so"))
            copy.writestr(name, source.read(name).replace(old.encode(), (version if numbered else old).encode()))


def test_qgis_installs_updates_and_reinstalls_the_running_plugin(packed, served, tmp_path):
    for name in ("now", "later"):
        (tmp_path / name).mkdir()
        shutil.copy(packed, tmp_path / name)
    as_version(packed, "9.0.0", tmp_path / "later")
    shutil.copy(write_repository(tmp_path / "now", f"{served}/now"), tmp_path)
    write_repository(tmp_path / "later", f"{served}/later/")
    settings = tmp_path / "profiles/default/QGIS/QGIS3.ini"
    settings.parent.mkdir(parents=True)
    settings.write_text(SETTINGS.format(address=served))

    subprocess.run(["xvfb-run", "--auto-servernum", "timeout", "300", shutil.which("qgis.bin") or "qgis", "--nologo",
                    "--noversioncheck", "--profiles-path", tmp_path, "--code", INSIDE],
                   cwd=tmp_path, check=True,
                   env={**SYSTEM, "XDG_RUNTIME_DIR": str(tmp_path), "QT_QPA_PLATFORM": "xcb"})
    steps = json.loads((tmp_path / "steps.json").read_text())
    assert [(step["offered as"], step["mapped by"]) for step in steps] == [
        ("not installed", f"ppkrige {version_of(packed)}"), ("upgradeable", "ppkrige 9.0.0"),
        ("installed", "ppkrige 9.0.0")]
    assert steps[0]["fftw"] and all(str(tmp_path) in path for path in steps[0]["fftw"])
    assert len(list((tmp_path / "profiles/default/ppkrige-libraries").iterdir())) == 1


def test_each_qgis_is_offered_its_own_newest_zip_and_each_system_has_its_own_list(packed, tmp_path):
    names = ["ppkrige-1.9.0-qgis3.22.16-linux-x86_64.zip", "ppkrige-1.10.0-qgis3.22.4-linux-x86_64.zip",
             "ppkrige-1.9.0-qgis3.40.6-linux-x86_64.zip", "ppkrige-1.9.0-qgis3.40.6-windows-x86_64.zip",
             "ppkrige-1.9.0-qgis3.22.4-linux-x86_64.zip"]
    packages = [shutil.copy(packed, tmp_path / name) for name in names]
    with pytest.raises(SystemExit, match="Give each system a folder"):
        write_repository(tmp_path)
    with pytest.raises(SystemExit, match="whole address"):
        write_repository(tmp_path, "example.org/qgis")

    subprocess.run([ROOT / "tools/publish", tmp_path / "site", "http://127.0.0.1/", *packages], check=True)
    listed = {(entry.findtext("qgis_minimum_version"), entry.findtext("qgis_maximum_version"),
               entry.findtext("download_url").removeprefix("http://127.0.0.1/"))
              for path in tmp_path.glob("site/*/plugins.xml") for entry in ElementTree.parse(path).getroot()}
    assert listed == {("3.22.16", "3.22.16", f"linux-x86_64/{names[0]}"),
                      ("3.22.4", "3.22.4", f"linux-x86_64/{names[1]}"),
                      ("3.40.6", "3.40.6", f"linux-x86_64/{names[2]}"),
                      ("3.40.0", "3.40.99", f"windows-x86_64/{names[3]}")}
    assert all((tmp_path / "site" / path).is_file() for _, _, path in listed)


def test_the_zip_works_in_a_profile_whose_path_has_accents(packed):
    subprocess.run([sys.executable, "-B", ROOT / "tools/lib/release/try_zip.py", packed,
                    shutil.which("qgis_process.bin") or "qgis_process"], check=True, env=SYSTEM)
