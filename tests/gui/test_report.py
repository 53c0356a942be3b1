import os
import subprocess
import sys

import pypdf
import pytest
from PySide6.QtGui import QFontMetricsF, QPdfWriter

import spectrumpy
from spectrumpy.core.records import Records
from spectrumpy.gui.charts import frame
from spectrumpy.gui.printing.pages import Pages
from spectrumpy.gui.printing.report import page_layout, report_printout
from spectrumpy.views.display import Shown
from spectrumpy.views.input_views import assumptions
from spectrumpy.views.record_views import records_table
from spectrumpy.views.report import Contents
from tests import support
from tests.support import ROOT, at


def texts(path):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(path).pages]


@pytest.mark.parametrize(("paper", "width"), [("a4", 595), ("letter", 612)])
def test_the_report_command_needs_no_display(tmp_path, paper, width):
    epidemic = support.two_with_everything()[0]
    epidemic.title = "Сценарий <i>1</i>"
    epidemic.notes["latent_tb"] = "Enquête <b>2009</b> & перепись"
    spectrumpy.save_projection(epidemic, tmp_path / "a.spectrumpy")
    command = [sys.executable, "-m", "spectrumpy", "report", tmp_path / "a.spectrumpy"]
    options = ["--paper", paper, "--draws", "10", "-o", tmp_path / "a.pdf"]
    bare = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "QT_QPA_PLATFORM")}
    subprocess.run([*command, *options], cwd=ROOT, env=bare, check=True)

    pages = texts(tmp_path / "a.pdf")
    assert pypdf.PdfReader(tmp_path / "a.pdf").pages[0].mediabox.width == pytest.approx(
        width, abs=1
    )
    assert "Сценарий <i>1</i>" in pages[0]
    assert all(f"Page {n} of {len(pages)}" in page for n, page in enumerate(pages, start=1))
    whole = " ".join(pages)
    assert f"{at(epidemic, 'plhiv', 2012):,.0f} [" in whole
    assert "Enquête <b>2009</b> & перепись" in whole
    assert "95% ranges from 10 draws" in whole
    for module in epidemic.active_modules:
        for item in assumptions(epidemic, module.inputs):
            if not isinstance(item, Records) or records_table(epidemic, item).rows:
                assert item.label in whole


def test_wide_tables_are_split_with_their_headers_and_nothing_is_clipped(qapp, tmp_path):
    one, other = support.epidemic(1950, 2100, "India"), support.epidemic()
    other.title = "Очень длинное название сценария " * 5
    other.notes["sex_ratio"] = "x" * 300 + " слово" * 2000
    writer = QPdfWriter(str(tmp_path / "a.pdf"))
    writer.setPageLayout(page_layout("a4"))
    pages = Pages(writer)
    report_printout(
        [Shown(one, 0, one.title), Shown(other, 1, other.title)], Contents(step=10)
    ).set_on(pages)

    written = [
        [mark.keywords for mark in marks if getattr(mark, "func", None) is frame.write]
        for marks in pages.marks
    ]
    for page in written:
        for line in page:
            box = line["box"]
            assert (
                QFontMetricsF(line["font"]).horizontalAdvance(line["text"]) <= box.width() + 0.5
            ), line
            assert box.right() <= pages.width + 0.5
            assert box.bottom() <= pages.height + 0.5
    lines = [[line["text"] for line in page] for page in written]
    continued = [page for page in lines if page and page[0] == "HIV/AIDS summary, continued"]
    assert continued
    assert all(page[2].isdigit() for page in continued)
    everything = " ".join(text for page in lines for text in page)
    assert everything.count("слово") == 2000
    assert f"{at(one, 'population', 2100):,.0f}" in everything
