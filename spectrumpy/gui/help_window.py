"""The manual, read offline from the shipped pages, and the About box."""

import re

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QHBoxLayout, QListWidget, QTextBrowser, QWidget

from spectrumpy import __version__
from spectrumpy.core.inputs import Choice
from spectrumpy.core.module import Editor
from spectrumpy.core.projection import Projection
from spectrumpy.gui import prompts
from spectrumpy.gui.widgets import fit_to_screen
from spectrumpy.shipped import resource
from spectrumpy.text.i18n import N_, _

PAGES = {
    "first-projection": N_("A first projection"),
    "workspace": N_("Editors, displays and reports"),
    "from-spectrum": N_("Coming from Spectrum"),
    "published-curves": N_("Starting from a published curve"),
    "scenarios": N_("Scenarios"),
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
    "surveillance": "surveillance",
    "mot": "mot",
    "investment": "investment",
    "hepatitis_b": "hepatitis-b",
}
_SHARED_BY_THE_METHODS = "cascade", "impacts", "orphans", "uncertainty"


def page_for(projection: Projection, editor: Editor) -> str:
    for module in projection.modules:
        if editor in module.editors and module.id in _BY_MODULE:
            return _BY_MODULE[module.id]
    if not isinstance(projection.declarations.get("method"), Choice):
        return "workspace"
    return "aim-results" if editor.id in _SHARED_BY_THE_METHODS else projection.get("method")


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> QImage:
        """Only the manual's own pictures, at a width that fits."""
        image = QImage(str(resource("docs", "images", QUrl(name).fileName())))
        width = min(image.width(), max(self.viewport().width() - 60, 500))
        return image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Manual (in English)"))
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.contents, self.text = QListWidget(), _Browser(openLinks=False)
        self.contents.addItems([_(label) for label in PAGES.values()])
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 30)
        self.contents.currentRowChanged.connect(lambda row: self._load(list(PAGES)[row]))
        self.text.anchorClicked.connect(
            lambda url: self.turn_to(url.fileName().removesuffix(".md"))
        )
        layout = QHBoxLayout(self)
        layout.addWidget(self.contents)
        layout.addWidget(self.text, 1)
        fit_to_screen(self, 1120, 700)

    def turn_to(self, page: str) -> None:
        if page in PAGES:
            self.contents.setCurrentRow(list(PAGES).index(page))

    def _load(self, page: str) -> None:
        text = resource("docs", f"{page}.md").read_text(encoding="utf-8")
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
