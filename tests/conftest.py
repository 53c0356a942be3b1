import os
import sys
import tempfile

# numpy reads this as it loads. The tests then calculate exactly as the program's workers do.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import pytest
from hypothesis import HealthCheck, settings

from spectrumpy.text import i18n, numbers
from tests import support


def in_english():
    i18n.set_language("en")
    vars(numbers.MARKS).update(vars(numbers.Marks()))


in_english()
os.environ["LANGUAGE"] = "en"
os.environ["QT_QPA_PLATFORM"] = "offscreen"
if sys.platform == "win32":  # Qt's offscreen platform does not find Windows's fonts by itself.
    os.environ.setdefault("QT_QPA_FONTDIR", os.environ["WINDIR"] + "/Fonts")

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=25,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_folders(monkeypatch):
    """No test reads or writes the developer's own settings and logs."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        for name in ("XDG_STATE_HOME", "XDG_CONFIG_HOME", "LOCALAPPDATA"):
            monkeypatch.setenv(name, folder)
        yield folder
    in_english()


@pytest.fixture
def epidemic():
    return support.epidemic()
