"""Time the window's start, and an edit's way to an open chart. Linux only.

python benchmarks/window.py [PROJECTIONS]
"""

import resource
import subprocess
import sys
from statistics import median
from time import perf_counter

START = """
import os, resource
from PySide6.QtCore import QTimer
from spectrumpy import cli
from spectrumpy.gui.main_window import MainWindow
def painted(window, event):
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    QTimer.singleShot(0, lambda: (print(peak, flush=True), os._exit(0)))
MainWindow.paintEvent = painted
cli.main([])
"""


def start() -> None:
    times = []
    for _ in range(7):
        began = perf_counter()
        kilobytes = int(subprocess.check_output([sys.executable, "-c", START]))
        times.append(perf_counter() - began)
    print(f"From launch to the painted window: {median(times):.2f} s, {kilobytes / 1024:.0f} MB")


def edit(count: int) -> None:
    from PySide6.QtWidgets import QApplication

    from spectrumpy.gui.application import prepare
    from spectrumpy.gui.cards import Card
    from spectrumpy.gui.main_window import MainWindow

    application = QApplication([])
    prepare(application)
    window = MainWindow()
    window.show()
    began = perf_counter()
    for _ in range(count):
        window.documents.open_example("kenya")
        application.processEvents()
    print(f"Opening {count} projections: {perf_counter() - began:.1f} s")
    window.overview.findChildren(Card)[0].click()
    times, document, chart = [], window.workspace.documents[0], window.area.panes[0].chart
    for _ in range(21):
        edited, before = document.projection.copy(), chart.drawing
        edited.set("adult_prevalence", edited.get("adult_prevalence") * 1.01)
        began = perf_counter()
        window.workspace.replace(document, edited)
        while chart.drawing is before:
            application.processEvents()
        chart.repaint()
        times.append(perf_counter() - began)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"From an edit to the painted chart: {1000 * median(times):.0f} ms, {peak:.0f} MB")


if __name__ == "__main__":
    start()
    edit(int(sys.argv[1]) if sys.argv[1:] else 10)
