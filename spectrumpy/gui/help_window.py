"""The manual, read offline from the shipped pages, and the About box."""

import re
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextBlock, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QHBoxLayout, QListWidget, QTextBrowser, QWidget

from spectrumpy import __version__
from spectrumpy.core.inputs import Choice
from spectrumpy.core.module import Editor
from spectrumpy.core.projection import Projection
from spectrumpy.gui import prompts
from spectrumpy.gui.widgets import fit_to_screen
from spectrumpy.models.aim.inputs.scenario import IS_SCENARIO
from spectrumpy.shipped import resource
from spectrumpy.text.i18n import N_, _, language

#: These are in every language.
TASK_PAGES = {
    "first-projection": N_("Getting started"),
    "update-spectrum-file": N_("Update this year's Spectrum file"),
    "estimate-from-surveillance": N_("Estimate from surveillance data"),
    "funding-cut": N_("Ask what a funding cut would do"),
    "share-a-budget": N_("Share out a budget"),
    "print-a-brief": N_("Print a brief"),
}
PAGES = TASK_PAGES | {
    "workspace": N_("Editors, displays and reports"),
    "from-spectrum": N_("Spectrum files"),
    "published-curves": N_("Starting from a published curve"),
    "scenarios": N_("Scenarios"),
    "brief": N_("What a brief contains"),
    "demography": N_("Demography"),
    "cd4": N_("AIM: the CD4 method"),
    "aim4": N_("AIM: the 2005 method"),
    "aim-results": N_("AIM: orphans, impacts and ranges"),
    "surveillance": N_("Fitting to surveillance data"),
    "mot": N_("Modes of transmission"),
    "investment": N_("Investment"),
    "hepatitis-b": N_("Hepatitis B"),
    "inputs": N_("Inputs"),
    "indicators": N_("Indicators"),
    "tables": N_("Importing tables"),
    "files": N_("Files and limits"),
    "languages": N_("Languages and glossary"),
    "installing": N_("Installing"),
    "command-line": N_("The command line"),
    "api": N_("The Python API"),
    "validation": N_("Validation"),
    "performance": N_("Performance"),
    "architecture": N_("Architecture"),
}
_BY_MODULE = {
    "demography": "demography",
    "surveillance": "estimate-from-surveillance",
    "mot": "mot",
    "investment": "share-a-budget",
    "hepatitis_b": "hepatitis-b",
}
_SHARED_BY_THE_METHODS = "cascade", "impacts", "orphans", "uncertainty"


def page_for(projection: Projection, editor: Editor) -> str:
    for module in projection.modules:
        if editor in module.editors and module.id in _BY_MODULE:
            return _BY_MODULE[module.id]
    if not isinstance(projection.declarations.get("method"), Choice):
        return "workspace"
    if editor.id == "programmes" and projection.meets(IS_SCENARIO):
        return "funding-cut"
    return "aim-results" if editor.id in _SHARED_BY_THE_METHODS else projection.get("method")


def page_file(page: str) -> Path:
    """In the window's language, or else in English."""
    translated = resource("docs", language(), f"{page}.md")
    return translated if translated.is_file() else resource("docs", f"{page}.md")


def anchor(heading: str) -> str:
    """What a link to a heading ends in, by GitHub's rule."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> QImage:
        """Only the manual's own pictures, at a width that fits."""
        image = QImage(str(resource("docs", "images", *QUrl(name).path().split("/")[-2:])))
        width = min(image.width(), max(self.viewport().width() - 60, 500))
        return image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)

    def headings(self) -> dict[str, QTextBlock]:
        document = self.document()
        blocks = map(document.findBlockByNumber, range(document.blockCount()))
        return {anchor(each.text()): each for each in blocks if each.blockFormat().headingLevel()}

    def scroll_to(self, block: QTextBlock) -> None:
        top = self.document().documentLayout().blockBoundingRect(block).top()
        self.verticalScrollBar().setValue(round(top))


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Manual"))
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.contents, self.text = QListWidget(), _Browser(openLinks=False)
        for page, label in PAGES.items():
            is_foreign = language() != "en" and page not in TASK_PAGES
            self.contents.addItem(f"{_(label)} (EN)" if is_foreign else _(label))
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 30)
        self.contents.currentRowChanged.connect(lambda row: self._load(list(PAGES)[row]))
        self.text.anchorClicked.connect(self._follow)
        layout = QHBoxLayout(self)
        layout.addWidget(self.contents)
        layout.addWidget(self.text, 1)
        fit_to_screen(self, 1300, 720)

    def turn_to(self, page: str) -> None:
        if page in PAGES:
            self.contents.setCurrentRow(list(PAGES).index(page))

    def _follow(self, link: QUrl) -> None:
        self.turn_to(link.fileName().removesuffix(".md"))
        if block := self.text.headings().get(link.fragment()):
            self.text.scroll_to(block)

    def _load(self, page: str) -> None:
        text = page_file(page).read_text(encoding="utf-8")
        document = self.text.document()
        document.setDocumentMargin(16)
        features = QTextDocument.MarkdownFeature
        text = re.sub(r"<!--.*?-->", "", text, flags=re.DOTALL)
        document.setMarkdown(text, features.MarkdownDialectGitHub | features.MarkdownNoHTML)
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                look = frame.format()
                look.setCellPadding(4)
                look.setTopMargin(8)
                look.setBottomMargin(8)
                frame.setFormat(look)
        for block in self.text.headings().values():
            spacing = block.blockFormat()
            spacing.setTopMargin(16)
            spacing.setBottomMargin(6)
            QTextCursor(block).setBlockFormat(spacing)
        self.text.moveCursor(QTextCursor.MoveOperation.Start)
        self.text.verticalScrollBar().setValue(0)


def show_manual(parent: QWidget, page: str = "first-projection") -> None:
    """A window of its parent's, so that it can be read beside an open editor."""
    direct = Qt.FindChildOption.FindDirectChildrenOnly
    manual = parent.findChild(Manual, options=direct) or Manual(parent)
    manual.show()
    manual.turn_to(page)
    manual.raise_()
    manual.activateWindow()


def show_about(parent: QWidget) -> None:
    text = _(
        "spectrumpy {version}\n\nAn open program, independent of Avenir Health and UNAIDS and not "
        "endorsed by either. Its results are not official estimates.\n\nCountry data are derived from "
        "United Nations, World Population Prospects 2024 and 2022 (CC BY 3.0 IGO)."
    )
    translation = _("The Russian and French texts are model-translated.")
    prompts.tell(parent, f"{text.format(version=__version__)}\n\n{translation}")
