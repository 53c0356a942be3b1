"""Page set-up, the print preview and the printer."""

from functools import cached_property
from pathlib import Path

from PySide6.QtCore import QLocale
from PySide6.QtGui import QPageLayout
from PySide6.QtPrintSupport import (
    QPageSetupDialog,
    QPrintDialog,
    QPrinter,
    QPrinterInfo,
    QPrintPreviewWidget,
)
from PySide6.QtWidgets import QComboBox, QDialog, QHBoxLayout, QMessageBox, QVBoxLayout, QWidget

from spectrumpy.gui import prompts
from spectrumpy.gui.printing.pages import Pages
from spectrumpy.gui.printing.report import PAPERS, Printout, page_layout, write_pdf
from spectrumpy.gui.waiting import breathe
from spectrumpy.gui.widgets import button, fit_to_screen, plain_label
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _


def installed_printers() -> list[str]:
    return QPrinterInfo.availablePrinterNames()


class Printing:
    """Holds the page set-up for as long as the program runs."""

    @cached_property
    def printer(self) -> QPrinter:
        # Made when first needed: on Windows it waits for the default printer.
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        uses_letter = QLocale().territory() in (
            QLocale.Country.UnitedStates,
            QLocale.Country.Canada,
        )
        printer.setPageLayout(page_layout("letter" if uses_letter else "a4"))
        return printer

    def find_printer(self) -> bool:
        """Whether there is one. Without one, Windows opens neither of its printing dialogs."""
        names = installed_printers()
        if names and self.printer.printerName() not in names:
            layout = self.printer.pageLayout()
            self.printer.setPrinterName(QPrinterInfo.defaultPrinterName() or names[0])
            self.printer.setPageLayout(layout)
        return bool(names)

    def set_up_page(self, parent: QWidget) -> None:
        if self.find_printer():
            prompts.ask(QPageSetupDialog(self.printer, parent))
            return
        text = _(
            "No printer is installed. The paper and its orientation can be chosen in the preview, "
            "which also saves a PDF."
        )
        prompts.tell(parent, text)


class Preview(QDialog):
    def __init__(self, parent: QWidget, printing: Printing, printout: Printout) -> None:
        super().__init__(parent)
        self._printing, self._printer, self._printout = printing, printing.printer, printout
        self.setWindowTitle(_("Print preview"))
        self.view = QPrintPreviewWidget(self._printer)
        self.view.paintRequested.connect(self._paint)
        self.view.previewChanged.connect(self._show_state)
        self._count = plain_label()

        self.paper, self.orientation = QComboBox(), QComboBox()
        self.paper.addItems(["A4", "Letter"])
        self.paper.setPlaceholderText(_("Other paper"))
        self.orientation.addItems([_("Portrait"), _("Landscape")])
        self.paper.activated.connect(self._choose_paper)
        self.orientation.activated.connect(
            lambda at: self.view.setOrientation(QPageLayout.Orientation(at))
        )

        self._outputs = button(_("&Print…"), self._print), button(_("Save as P&DF…"), self._save)
        bar = QHBoxLayout()
        for widget in (
            *self._outputs,
            self.paper,
            self.orientation,
            button(_("Page set-&up…"), self._set_up),
            button(_("Zoom in"), lambda: self.view.zoomIn(1.25)),
            button(_("Zoom out"), lambda: self.view.zoomOut(1.25)),
        ):
            bar.addWidget(widget)
        bar.addWidget(self._count, 1)
        bar.addWidget(button(_("Close"), self.reject))
        self._layout = layout = QVBoxLayout(self)
        layout.addLayout(bar)
        layout.addWidget(self.view)
        fit_to_screen(self, 1000, 900)

    def _paint(self, printer: QPrinter, wanted: range | None = None) -> bool:
        """The window breathes between pages, but the preview must not draw its half-made ones."""
        pages = Pages(printer, breathe)
        self.view.setUpdatesEnabled(False)
        try:
            with prompts.busy():
                self._printout.set_on(pages)
                return pages.paint(self._printout.title, wanted)
        finally:
            self.view.setUpdatesEnabled(True)

    def _show_state(self) -> None:
        page, sizes = self._printer.pageLayout(), list(PAPERS.values())
        self.paper.setCurrentIndex(
            sizes.index(page.pageSize().id()) if page.pageSize().id() in sizes else -1
        )
        self.orientation.setCurrentIndex(page.orientation().value)
        self._count.setText(
            _("Page {number} of {count}").format(
                number=self.view.currentPage(), count=self.view.pageCount()
            )
        )

    def _choose_paper(self, index: int) -> None:
        self._printer.setPageSize(page_layout(list(PAPERS)[index]).pageSize())
        self.view.updatePreview()

    def _set_up(self) -> None:
        self._printing.set_up_page(self)
        self.view.updatePreview()

    def _save(self) -> None:
        if path := prompts.file_to_save(self, self._printout.title, {".pdf": _("PDF document")}):
            self._write(path)

    def _write(self, path: Path) -> None:
        with prompts.refusals(self), prompts.busy():
            write_pdf(self._printout, path, self._printer.pageLayout(), breathe)
            self.accept()

    def _print(self) -> None:
        if not self._printing.find_printer():
            text = _("No printer is installed. You can save a PDF, and print that elsewhere.")
            if prompts.confirm(self, text, _("Save as P&DF…"), QMessageBox.Icon.Information):
                self._save()
            return
        printer = self._printer
        printer.setDocName(self._printout.title)
        if not prompts.ask(QPrintDialog(printer, self)):
            return
        wanted = range(printer.fromPage(), printer.toPage() + 1) if printer.fromPage() else None
        with prompts.refusals(self):
            if not self._paint(printer, wanted):
                raise InputError(_("The printer did not take the job. Check it, or save as PDF."))
            self.accept()
