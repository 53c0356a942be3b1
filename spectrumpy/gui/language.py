"""The window's language, and the way that it writes numbers."""

import os

from PySide6.QtCore import QLibraryInfo, QLocale, QTranslator
from PySide6.QtWidgets import QApplication

from spectrumpy.gui import prompts
from spectrumpy.text import i18n
from spectrumpy.text.numbers import MARKS

#: A language asked for at the start outranks the one that was saved.
_ASKED = os.environ.get(i18n.VARIABLE, "")


def chosen() -> str:
    """The code picked in the menu, or "" for the system's."""
    code = str(prompts.settings().value("language", ""))
    return code if code in i18n.LANGUAGES else ""


def start() -> None:
    _apply(_ASKED if _ASKED in i18n.LANGUAGES else chosen())


def choose(code: str) -> None:
    prompts.settings().setValue("language", code)
    _apply(code)


def _apply(code: str) -> None:
    """Numbers follow the system's regional settings, unless another language than its own is picked."""
    application, system = QApplication.instance(), i18n.system_language()
    assert application is not None
    i18n.set_language(code or system)
    locale = QLocale() if i18n.language() == system else QLocale(code)
    MARKS.decimal = "," if locale.decimalPoint() == "," else "."
    MARKS.thousands = locale.groupSeparator()
    translator = application.findChild(QTranslator) or QTranslator(application)
    application.removeTranslator(translator)
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if translator.load(f"qtbase_{i18n.language()}", folder):
        application.installTranslator(translator)
