"""Messages, questions and file choosers."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import cast

from PySide6.QtCore import QSettings, QStandardPaths, Qt, QTimer
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QFileDialog,
    QGridLayout,
    QLabel,
    QMessageBox,
    QPlainTextEdit,
    QWidget,
)

from spectrumpy.gui.widgets import keep_on_screen
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _

_Role = QMessageBox.ButtonRole


def settings() -> QSettings:
    return QSettings(
        QSettings.Format.IniFormat, QSettings.Scope.UserScope, "spectrumpy", "spectrumpy"
    )


def _keep_in_view(dialog: QDialog) -> None:
    """Once it is open, when its frame is known."""
    QTimer.singleShot(0, dialog, partial(keep_on_screen, dialog))


#: Labels of Qt's print dialogs that its Russian and French catalogues lack.
_LEFT_IN_ENGLISH = (
    N_("Page &order:"),
    N_("Pages &per sheet:"),
    N_("Page &Set:"),
)


def ask(dialog: QDialog) -> bool:
    """Wait for the answer. The dialog can still be read until control returns to Qt."""
    for label in dialog.findChildren(QLabel):
        if label.text() in _LEFT_IN_ENGLISH:
            label.setText(_(label.text()))
    _keep_in_view(dialog)
    try:
        return dialog.exec() == QDialog.DialogCode.Accepted
    finally:
        dialog.deleteLater()


def show(dialog: QDialog) -> None:
    """Open a dialog that reports through its own signals."""
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    _keep_in_view(dialog)
    dialog.open()


def _box(parent: QWidget | None, text: str, icon: QMessageBox.Icon) -> QMessageBox:
    box = QMessageBox(icon, "spectrumpy", text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    most = box.screen().availableGeometry().height() * 0.6
    if box.fontMetrics().boundingRect(0, 0, 400, 0, Qt.TextFlag.TextWordWrap, text).height() > most:
        _scroll_text(box, round(most))
    return box


def _scroll_text(box: QMessageBox, height: int) -> None:
    """A message box grows with its text, and would push its buttons off the screen."""
    label, layout = box.findChild(QLabel, "qt_msgbox_label"), box.layout()
    if label and isinstance(layout, QGridLayout):
        text = QPlainTextEdit(box.text(), readOnly=True, tabChangesFocus=True)
        text.setMinimumSize(480, height)
        label.setFixedSize(480, 0)
        row, column, *_spans = cast(tuple[int, ...], layout.getItemPosition(layout.indexOf(label)))
        layout.addWidget(text, row, column)


def tell(parent: QWidget | None, text: str, is_problem: bool = False) -> None:
    box = _box(
        parent, text, QMessageBox.Icon.Warning if is_problem else QMessageBox.Icon.Information
    )
    box.addButton(_("OK"), _Role.AcceptRole)
    ask(box)


def choose(parent: QWidget, text: str, keep: str, discard: str) -> bool | None:
    """True to keep, False to discard, None to cancel."""
    box = _box(parent, text, QMessageBox.Icon.Question)
    keeping = box.addButton(keep, _Role.AcceptRole)
    discarding = box.addButton(discard, _Role.DestructiveRole)
    box.setEscapeButton(box.addButton(_("Cancel"), _Role.RejectRole))
    box.setDefaultButton(keeping)
    ask(box)
    return (
        True
        if box.clickedButton() is keeping
        else False
        if box.clickedButton() is discarding
        else None
    )


def confirm(parent: QWidget, text: str, go_on: str, icon: QMessageBox.Icon) -> bool:
    box = _box(parent, text, icon)
    accepting = box.addButton(go_on, _Role.AcceptRole)
    box.setEscapeButton(box.addButton(_("Cancel"), _Role.RejectRole))
    ask(box)
    return box.clickedButton() is accepting


@contextmanager
def refusals(parent: QWidget) -> Iterator[None]:
    """Show bad input's message, and carry on after the block."""
    try:
        yield
    except InputError as error:
        tell(parent, str(error), is_problem=True)


@contextmanager
def busy() -> Iterator[None]:
    QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QApplication.restoreOverrideCursor()


def _chooser(parent: QWidget, title: str, filters: Sequence[str]) -> QFileDialog:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    dialog = QFileDialog(parent, title, str(settings().value("folder", documents)))
    dialog.setNameFilters(filters)
    dialog.setLabelText(QFileDialog.DialogLabel.LookIn, _("&Look in:"))
    dialog.setLabelText(QFileDialog.DialogLabel.FileType, _("Files of &type:"))
    return dialog


def _chosen(dialog: QFileDialog) -> list[Path]:
    paths = [Path(name) for name in dialog.selectedFiles()] if ask(dialog) else []
    if paths:
        settings().setValue("folder", str(paths[0].parent))
    return paths


def files_to_open(
    parent: QWidget, title: str, kind: str, patterns: str, several: bool = False
) -> list[Path]:
    dialog = _chooser(parent, title, [f"{kind} ({patterns})", _("All files") + " (*)"])
    dialog.setFileMode(
        QFileDialog.FileMode.ExistingFiles if several else QFileDialog.FileMode.ExistingFile
    )
    return _chosen(dialog)


def file_to_save(parent: QWidget, name: str, kinds: Mapping[str, str]) -> Path | None:
    """`kinds` maps each ending to its description. The path returned has one of those endings."""
    endings = {f"{kind} (*{ending})": ending for ending, kind in kinds.items()}
    dialog = _chooser(parent, _("Save as"), list(endings))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(next(iter(kinds)))
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(endings[chosen]))
    dialog.selectFile(" ".join(re.sub(r'[\\/:*?"<>|.]', " ", name).split())[:100])
    for path in _chosen(dialog):
        if path.suffix.lower() in kinds:
            return path
        # The chooser took what follows a full stop for the ending, and so checked another name.
        path = path.with_name(path.name + endings[dialog.selectedNameFilter()])
        question = _("{file} already exists.").format(file=path.name)
        if not path.exists() or choose(parent, question, _("Keep it"), _("Replace it")) is False:
            return path
    return None


def table_kinds() -> dict[str, str]:
    return {".xlsx": _("Excel workbook"), ".csv": _("CSV table")}
