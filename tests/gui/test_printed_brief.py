from dataclasses import replace

import pypdf
import pytest
from PySide6.QtGui import QPageLayout, QPdfWriter

from spectrumpy import api, cli
from spectrumpy.core.content import Figure, Row, Table
from spectrumpy.gui.charts import frame
from spectrumpy.gui.printing import preview
from spectrumpy.gui.printing.brief import set_brief
from spectrumpy.gui.printing.options import ReportOptions
from spectrumpy.gui.printing.pages import Pages
from spectrumpy.gui.printing.report import Printout, page_layout, write_pdf
from spectrumpy.gui.printing.tables import set_table
from spectrumpy.views.brief import brief_of
from spectrumpy.views.display import Shown
from spectrumpy.views.paper import DIRECTIONS
from spectrumpy.views.report import Section
from tests import support


def texts(path):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(path).pages]


@pytest.mark.parametrize(("paper", "is_landscape"), [("a4", False), ("letter", True)])
def test_a_crowded_brief_keeps_to_two_pages_and_every_warning(qapp, tmp_path, paper, is_landscape):
    both = support.two_with_everything()
    warnings = [f"Warning number {n} stands. Mend it under Edit > Programmes." for n in range(12)]
    brief = brief_of([Shown(each, n, f"Plan {n}") for n, each in enumerate(both)])
    brief, layout = replace(brief, warnings=tuple(warnings)), page_layout(paper)
    layout.setOrientation(QPageLayout.Orientation(int(is_landscape)))
    write_pdf(Printout("", lambda pages: set_brief(pages, brief)), tmp_path / "a.pdf", layout)
    first, second = texts(tmp_path / "a.pdf")
    assert "12 warnings on page 2" in first
    assert all(f"Warning number {n} stands." in second for n in range(12))
    assert all(part.heading in f"{first} {second}" for part in brief.parts)
    assert "Edit" not in second


def test_the_commands_brief_is_one_page_with_ranges_unasked(qapp, tmp_path):
    api.save_projection(support.epidemic(), tmp_path / "a.spectrumpy")

    def report(*options):
        command = ["report", tmp_path / "a.spectrumpy", "-o", tmp_path / "a.pdf", *options]
        assert cli.main(list(map(str, command))) == 0
        return texts(tmp_path / "a.pdf")

    (page,) = report("--contents", "brief")
    assert "HIV in 2020" in page
    assert "Brackets hold 95% ranges" in page
    standard = report("--contents", "standard", "--draws", "0")
    assert "has not been calculated" in standard[0]
    assert standard[1].startswith("Key figures")
    assert "ART coverage" in standard[1]
    assert "Assumptions" not in " ".join(standard)


@pytest.mark.parametrize("example", ["mot", "uzbekistan", ""])
def test_nothing_printed_points_to_a_menu_or_is_cut_short(qapp, tmp_path, example):
    projection = (
        api.open_example(example) if example else api.new_projection(2000, 2005, country="Peru")
    )
    api.save_projection(projection, tmp_path / "a.spectrumpy")
    assert cli.main(["report", str(tmp_path / "a.spectrumpy"), "-o", str(tmp_path / "a.pdf")]) == 0
    whole = " ".join(texts(tmp_path / "a.pdf"))
    assert not DIRECTIONS.findall(whole)
    assert "…" not in whole


def test_a_table_wraps_its_headings_before_it_splits_and_never_breaks_a_figure(qapp, tmp_path):
    writer = QPdfWriter(str(tmp_path / "a.pdf"))
    writer.setPageLayout(page_layout("a4"))
    pages, spaced = Pages(writer), "36\N{NO-BREAK SPACE}985\N{NO-BREAK SPACE}969"
    row = Row("Все взрослые", (*[Figure(1234567, 0)] * 6, f"({spaced})"))
    set_table(pages, Table("Title", "", "", ("Нижняя граница оценки",) * 7, [row]))
    marks = [mark for mark in pages.marks[0] if getattr(mark, "func", None) is frame.write]
    lines = [mark.keywords["text"] for mark in marks]
    assert lines.count("Все взрослые") == 1
    assert (lines.count("1,234,567"), lines.count(f"({spaced})")) == (6, 1)
    assert max(mark.keywords["box"].right() for mark in marks) <= pages.width


def test_the_window_offers_the_brief_and_waits_for_its_ranges(working, qtbot, tmp_path):
    user = working
    user.window.ranges.configure(4, seed=2)

    def keep_defaults(dialog):
        assert not dialog.contents.sections
        user.pick(dialog.usual, "Full: with the assumptions too")
        assert dialog.contents.sections == set(Section)
        user.click("Tables of indicators")
        assert dialog.usual.currentText() == "As ticked below"
        user.pick(dialog.usual, "The brief alone")
        assert not dialog.only_changed.isEnabled()
        user.click("Preview")

    user.will(keep_defaults, ReportOptions)
    user.menu("File", "Summary report")
    qtbot.waitUntil(user.button("Save as PDF").isEnabled, timeout=60_000)
    user.will_choose_file(tmp_path / "a.pdf")
    user.click("Save as PDF")
    (page,) = texts(tmp_path / "a.pdf")
    assert "(draws: 4)" in page


def test_with_no_printer_print_says_so_and_offers_a_pdf(working, tmp_path, monkeypatch):
    user = working
    monkeypatch.setattr(preview, "installed_printers", list)
    user.window.ranges.configure(5000, seed=2)
    user.will(lambda _dialog: user.click("Preview"), ReportOptions)
    user.menu("File", "Summary report")
    assert not user.button("Print").isEnabled()
    user.click("Do without ranges")
    user.will_click("Save as PDF")
    user.will_choose_file(tmp_path / "a.pdf")
    user.click("Print")
    assert user.messages[-1].startswith("No printer is installed")
    assert "has not been calculated" in texts(tmp_path / "a.pdf")[0]

    user.will_click("OK")
    user.menu("File", "Page set-up")
    assert "can be chosen in the preview" in user.messages[-1]
