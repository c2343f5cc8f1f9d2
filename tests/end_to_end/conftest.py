import os
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
sys.path[:0] = [str(ROOT / "tools/lib"), str(ROOT / "tools/lib/release")]
os.environ["QT_QPA_PLATFORM"] = "offscreen"


@pytest.fixture
def build():
    return Path(os.environ.get("PPKRIGE_BUILD", ROOT / "build"))
