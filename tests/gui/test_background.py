from multiprocessing.context import SpawnProcess

from PySide6.QtCore import QObject

from spectrumpy.gui.background import Job


class Unreadable:
    """Can be sent, but raises in the process that receives it."""

    def __reduce__(self):
        return int, ("no number",)


def failure_of(qtbot, *arguments):
    owner = QObject()
    job = Job(owner)
    with qtbot.waitSignal(job.failed, timeout=30_000) as failed:
        job.start(print, arguments)
    assert not job.is_running
    return failed.args[0]


def test_a_process_that_the_system_refuses_is_a_failure_in_words(qtbot, monkeypatch):
    def refuse(process):
        raise PermissionError

    monkeypatch.setattr(SpawnProcess, "start", refuse)
    assert "stopped unexpectedly" in failure_of(qtbot)


def test_a_request_that_cannot_be_read_is_logged_and_prints_no_traceback(qtbot, capfd):
    assert "errors.log" in failure_of(qtbot, Unreadable())
    assert "Traceback" not in capfd.readouterr().err
