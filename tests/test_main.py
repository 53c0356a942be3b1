import os
import subprocess
import sys

import pytest

from spectrumpy import __main__ as program
from tests.support import ROOT


def test_messages_are_utf_8_in_a_pipe_whatever_the_code_page(tmp_path):
    done = subprocess.run(
        [sys.executable, "-m", "spectrumpy", "run", "нет.spectrumpy", "-o", tmp_path / "a.csv"],
        cwd=ROOT,
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        capture_output=True,
    )
    assert done.returncode == 1
    assert "нет.spectrumpy cannot be read" in done.stderr.decode("utf-8")


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["run", "none.spectrumpy", "-o", "a.csv"], 1, "none.spectrumpy cannot be read"),
        (["run"], 2, "required"),
        (["example", "kenya", "-o", "a.spectrumpy"], 0, None),
    ],
)
def test_with_no_console_a_failure_is_shown_in_a_box(
    monkeypatch, tmp_path, arguments, status, words
):
    shown = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(program, "_show", shown.append)
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert program.main(arguments) == status
    assert [words in message for message in shown] == ([True] if words else [])
