"""For each of the window's heavier actions, the longest time in which it cannot paint or answer.

xvfb-run python benchmarks/holds.py ../shared/reference/spectrum/botswana-6.37-children.PJNZ
"""

import sys
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from spectrumpy import api
from spectrumpy.api import exports
from spectrumpy.files.project_file import to_bytes
from spectrumpy.gui.application import prepare
from spectrumpy.gui.cards import Card
from spectrumpy.gui.main_window import MainWindow

#: An action is over when this many seconds have passed with no work in the background.
_QUIET = 1.5


def longest_hold(window: MainWindow, action: Callable[[], object]) -> float:
    """The longest gap between the ticks of a timer. Any question is answered with its default."""
    ticks, loop, timer = [perf_counter()], QEventLoop(), QTimer(interval=10)
    last_busy = ticks[0]

    def tick() -> None:
        nonlocal last_busy
        ticks.append(perf_counter())
        bars = window.exports, window.tasks, window.ranges
        if any(bar.isVisible() for bar in bars) or ticks[-1] - ticks[-2] > 0.05:
            last_busy = ticks[-1]
        elif ticks[-1] - last_busy > 0.5 and (dialog := QApplication.activeModalWidget()):
            last_busy = ticks[-1]
            QTimer.singleShot(0, dialog.accept)
        elif ticks[-1] - last_busy > _QUIET:
            loop.quit()

    timer.timeout.connect(tick)
    timer.start()
    QTimer.singleShot(0, action)
    loop.exec()
    return max(later - earlier for earlier, later in pairwise(ticks))


def main(spectrum_file: str, folder: Path) -> None:
    application = QApplication([])
    prepare(application)
    window = MainWindow()
    window.show()
    documents = window.documents

    def measure(name: str, action: Callable[[], object]) -> None:
        print(f"{longest_hold(window, action):5.2f} s  {name}", flush=True)

    def export() -> None:
        contents = [to_bytes(each.projection) for each in window.workspace.visible()]
        window.exports.write(folder / "results.xlsx", exports.export_results, contents)

    openers = {name: partial(documents.open_example, name) for name in api.examples()}
    openers["the Spectrum file"] = partial(documents.open, Path(spectrum_file))
    for name, opener in openers.items():
        measure(f"{name}: opening", opener)
        measure(f"{name}: the first chart", window.overview.findChildren(Card)[0].click)
        projection = window.workspace.documents[0].projection
        for editor in (editor for module in projection.active_modules for editor in module.editors):
            measure(f"{name}: editor {editor.label}", partial(documents.edit, editor))
        measure(f"{name}: the brief", window.print_report)
        measure(f"{name}: export to Excel", export)
        window.workspace.close(window.workspace.documents[0])


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        main(sys.argv[1], Path(temporary))
