import os
import subprocess
import sys
import zipfile

import pytest
from hatchling.builders.wheel import WheelBuilder

from spectrumpy import InputError
from spectrumpy.gui import system
from spectrumpy.shipped import resource
from tests.support import ROOT


def test_the_wheel_runs_outside_the_checkout_with_its_resources(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    zipfile.ZipFile(wheel).extractall(tmp_path / "site")
    script = (
        "import spectrumpy; from spectrumpy.shipped import resource;"
        "spectrumpy.open_example('kenya').results(); print(resource('icons').resolve(strict=True))"
    )
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site"), "PYTHONIOENCODING": "utf-8"}
    said = subprocess.check_output(
        [sys.executable, "-c", script], cwd=tmp_path, env=environment, encoding="utf-8"
    )
    assert said.strip() == str((tmp_path / "site" / "spectrumpy" / "resources" / "icons").resolve())


def test_a_checkout_finds_its_manual():
    assert resource("docs", "installing.md").samefile(ROOT / "docs" / "installing.md")


def test_missing_system_libraries_are_named_by_package(monkeypatch):
    monkeypatch.setattr(sys, "platform", "linux")
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setattr(
        system, "_loads", lambda library: "cursor" not in library and "EGL" not in library
    )
    with pytest.raises(InputError, match=r"sudo apt install libegl1 libxcb-cursor0\n"):
        system.require_qt(needs_screen=True)


def test_this_machine_can_run_the_windows_tests():
    try:
        system.require_qt(needs_screen=False)
    except InputError as error:
        assert not os.environ.get("CI"), error
        pytest.skip(f"The window's tests were left out. {error}")
