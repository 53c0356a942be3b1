"""What may happen while the window waits for a thread."""

import threading
import time

from PySide6.QtCore import QTimer

from spectrumpy.gui.waiting import wait_for


def meanwhile(*actions, seconds=0.2):
    """Wait for work that ends some time after the actions have been done."""
    done = threading.Event()

    def act():
        for action in actions:
            action()
        done.set()

    def work():
        assert done.wait(30)
        time.sleep(seconds)

    QTimer.singleShot(0, act)
    wait_for(work)


def test_no_window_closes_under_work_that_will_return_to_it(working):
    """Windows delivers the taskbar's Close although clicks are held back."""
    meanwhile(working.window.windowHandle().close)
    assert working.window.isVisible()
    assert working.window.recovery.timer.isActive()
    editor = working.edit("Demography")
    meanwhile(editor.windowHandle().close)
    assert working.top is editor
    editor.windowHandle().close()
    working.settle()
    assert working.top is working.window


def test_a_background_job_keeps_its_answer_until_the_wait_is_over(user):
    job, heard = user.window.exports.job, []
    job.failed.disconnect()
    job.failed.connect(heard.append)
    job.start(print, ())
    meanwhile(job._process.kill, job._process.join)
    assert not heard
    user.qtbot.waitUntil(lambda: bool(heard))


def test_the_window_does_not_calculate_beside_the_thread(working):
    """As when several files are opened at once, and the first has yet to be drawn."""
    overview = working.window.overview
    meanwhile(working.window.show_overview)
    assert overview.brief is None
    working.qtbot.waitUntil(lambda: overview.brief is not None)


def test_autosave_goes_on_during_a_wait(working):
    document, recovery = working.window.workspace.active, working.window.recovery
    document.saved = None
    meanwhile(recovery.save)
    assert len(list(recovery._folder.glob("*.spectrumpy"))) == 1
