"""A file of version 1 says that its results may have moved, whatever its kind and whatever opens it."""

import pytest

import spectrumpy
from spectrumpy.cli import main
from spectrumpy.files import project_file, workbook
from tests import support

NOTICE = "was saved by an earlier spectrumpy"


@pytest.mark.parametrize("name", ["a.spectrumpy", "a.xlsx"])
def test_saving_it_anew_does_not_hide_the_notice(name, tmp_path, monkeypatch, capsys):
    old, new = tmp_path / name, tmp_path / f"new-{name}"
    with monkeypatch.context() as patch:
        patch.setattr(workbook, "VERSION", 1)
        patch.setattr(project_file, "VERSION", 1)
        spectrumpy.save_projection(support.cd4_epidemic(), old)
    assert main(["convert", str(old), "-o", str(new)]) == 0
    assert f"{name} {NOTICE}" in capsys.readouterr().err
    for path in (old, new):
        command = ["scenario", str(path), "--from", "2019", "-o", str(tmp_path / "b.spectrumpy")]
        assert main(command) == 0
        assert (NOTICE in capsys.readouterr().err) == (path == old)
