"""Messages, questions and file choosers."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths, Qt
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QMessageBox, QWidget

from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

_Role = QMessageBox.ButtonRole


def settings() -> QSettings:
    return QSettings(
        QSettings.Format.IniFormat, QSettings.Scope.UserScope, "spectrumpy", "spectrumpy"
    )


def ask(dialog: QDialog) -> bool:
    """Wait for the answer. The dialog can still be read until control returns to Qt."""
    try:
        return dialog.exec() == QDialog.DialogCode.Accepted
    finally:
        dialog.deleteLater()


def show(dialog: QDialog) -> None:
    """Open a dialog that reports through its own signals."""
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()


def _box(parent: QWidget | None, text: str, icon: QMessageBox.Icon) -> QMessageBox:
    box = QMessageBox(icon, "spectrumpy", text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return box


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
