"""Runs the manual's commands on a copy of the examples, and holds what it quotes against what they print."""
import json
import os
import re
import shutil
import subprocess
import sys
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit

import pytest

from running.process import BUILD, EXAMPLES, ROOT, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
NUMBER = r"\d+(?:\.\d+)?"
SHELL = """qgis_process() { "$ROOT/tools/qgis-process" "$@"; }
ppkrige-tiles() { "$ROOT/tools/ppkrige-tiles" --qgis-process "$ROOT/tools/qgis-process" "$@"; }
"""
PYTHON = f"""import sys
sys.path += ["/usr/share/qgis/python/plugins", {str(BUILD / "plugins")!r}]
from qgis.core import QgsApplication
application = QgsApplication([], False, "profile")
application.initQgis()
import ppkrige
ppkrige.classFactory(None).initProcessing()
exec(sys.argv[1], {{}})
application.exitQgis()
"""


def blocks_of(page):
    """Those that install or build are marked "fresh", and are run by tools/test-in-chroot."""
    return [(kind, code) for mark, kind, code in re.findall(r"(<!-- fresh -->\n)?^```(\w+)\n(.*?)^```", page.read_text(
        encoding="utf-8"), re.S | re.M) if not mark]


def printed_by(*words):
    done = subprocess.run(words, capture_output=True, encoding="utf-8", env={**os.environ, "ROOT": str(ROOT)})
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def as_qgisprocess(code):
    """Debian lacks that R package, so this passes on its call as it would: with every other output and option set."""
    algorithm, given = re.search(r'qgis_run_algorithm\(\s*"ppkrige:(\w+)",(.*?)\)', code, re.S).groups()
    interface = json.loads((ROOT / "tests/end_to_end/release-1.1/interface.json").read_text("utf-8"))[algorithm]
    endings = {"rasterDestination": ".tif", "sink": ".gpkg", "fileDestination": ""}
    values = {name: 0 if kind == "enum" else name + endings[kind]
              for name, (kind, *_) in ((name, line.split()) for name, line in interface.items() if " " not in name)
              if kind == "enum" or kind in endings}
    values.update(re.findall(r'(\w+) = "?([^",\s]+)', given))
    assert set(values) <= set(interface)
    results = run(algorithm, **{name: value for name, value in values.items() if value != "NULL"})
    assert all(name in results for name in re.findall(r"result\$(\w+)", code))
    return ""


def says(printed, quote):
    """Word for word, with numbers that may differ in their last digit between processors."""
    parts = re.split(f"({NUMBER})", " ".join(quote.split()))
    pattern = f"({NUMBER})".join(map(re.escape, parts[::2]))

    def agree(found, quoted):
        return abs(float(found) - float(quoted)) <= max(0.01 * float(quoted), 1.01 * last_place(quoted))

    def last_place(number):
        return 10.0 ** -len(number.partition(".")[2]) if "." in number else 0

    return any(all(map(agree, match.groups(), parts[1::2])) for match in re.finditer(pattern, printed))


def test_a_stale_quote_is_noticed():
    assert says("Effect: 5.3 times as many (2.0 to 14).", "5.2 times as\nmany (2.0 to 14)")
    assert not says("Effect: 5.3 times as many (2.0 to 14).", "5.0 times as many (2.0 to 14)")
    assert not says("Effect: 5.3 times as many (2.0 to 14).", "5.3 times as few (2.0 to 14)")


@pytest.mark.parametrize("page", [page for page in PAGES if {"sh", "python", "r"} & dict(blocks_of(page)).keys()],
                         ids=lambda page: str(page.relative_to(ROOT)))
def test_the_commands_run_and_print_what_is_quoted(page, tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    (tmp_path / "tools").symlink_to(ROOT / "tools")
    (tmp_path / "build").mkdir()
    monkeypatch.chdir(tmp_path if page.parent == ROOT else tmp_path / "examples")
    monkeypatch.setenv("PPKRIGE_BUILD", str(BUILD))
    runners = {"sh": lambda code: printed_by("bash", "-ec", SHELL + code), "r": as_qgisprocess,
               "python": lambda code: printed_by(sys.executable, "-B", "-c", PYTHON, code)}
    printed = ""
    for kind, code in blocks_of(page):
        if kind in runners:
            printed = runners[kind](code)
        elif kind == "text":
            for quote in re.split(r"(?<=\.)\n", code.strip()):
                assert says(printed, quote), f"{quote}\nis not in\n{printed}"


class Links(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.targets, self.anchors = [], {""}
        self.feed(page.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.targets += [urlsplit(value) for name, value in attrs if name in ("href", "src")]
        self.anchors |= {value for name, value in attrs if name == "id"}


def test_the_shipped_manual_has_every_page_and_picture_and_no_broken_link():
    manual = BUILD / "plugins/ppkrige/manual"
    pages = {page: Links(page) for page in manual.glob("*.html")}
    assert len(pages) == len(PAGES) - 1
    reached = set()
    for page, links in pages.items():
        for link in (link for link in links.targets if not link.scheme):
            target = manual / unquote(link.path) if link.path else page
            assert target.exists(), f"{page.name}: {link.path}"
            assert not link.fragment or link.fragment in pages[target].anchors, f"{page.name}: {link.fragment}"
            reached.add(target.name)
    assert {page.name for page in pages} <= reached
    readme = PAGES[0].read_text(encoding="utf-8")
    assert all(image.name in reached or image.name in readme for image in (ROOT / "docs/images").iterdir())
