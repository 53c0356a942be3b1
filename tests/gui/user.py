"""Drives the window as a person does: with the mouse and the keyboard."""

from PySide6.QtCore import QEvent, QPoint, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QDialog,
    QFileDialog,
    QLineEdit,
    QMessageBox,
)

from spectrumpy.gui.application import Desk
from spectrumpy.text.i18n import _
from spectrumpy.views.display import displays_of, in_reading_order

LEFT, NONE = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def plain(text):
    return text.replace("&", "").rstrip("…✓ ")


class User:
    def __init__(self, qtbot):
        self.qtbot, self.desk = qtbot, Desk()
        self.window.resize(1366, 730)
        self.window.show()
        self.messages, self._answers, self._errors = [], [], []
        self._watch = QTimer(interval=5)
        self._watch.timeout.connect(self._answer)
        self._watch.start()
        self.settle()

    @property
    def window(self):
        return self.desk.window

    def leave(self):
        self._watch.stop()
        for dialog in self.window.findChildren(QDialog):
            dialog.done(0)
        for document in self.window.workspace.documents:
            document.saved = document.projection
        self.window.exports.queue.clear()
        assert self.window.close()
        self.window.deleteLater()
        self.settle()
        assert not self._answers, "A question was expected and never asked."

    def settle(self):
        for _round in range(3):
            QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        if self.top.isVisible() if self._watch.isActive() else False:
            self.top.activateWindow()
            QApplication.processEvents()
        if self._errors:
            raise self._errors.pop()

    @property
    def top(self):
        return QApplication.activePopupWidget() or QApplication.activeModalWidget() or self.window

    @property
    def projection(self):
        return self.window.workspace.active.projection

    @property
    def pane(self):
        return self.window.area.current

    def open(self, projection):
        """On an empty desk, go on to its first display."""
        self.window.workspace.add(projection, is_saved=True)
        if not self.window.area.panes:
            self.open_first_display()
        self.settle()

    def open_first_display(self):
        modules = self.projection.used_modules
        self.window.area.open(next(displays_of(in_reading_order(modules)[0].menus[0], modules)))
        self.settle()

    def wait_for_exports(self):
        self.qtbot.waitUntil(lambda: not self.window.exports.queue, timeout=120_000)

    # Questions that stop the program until they are answered.

    def will(self, answer, kind=QDialog):
        """Answer the next such dialog by calling `answer` with it."""
        self._answers.append((kind, answer, self.top))

    def will_click(self, text):
        self.will(lambda _box: self.click(text), QMessageBox)

    def will_choose_file(self, path):
        def choose(dialog):
            box = dialog.findChild(QLineEdit, "fileNameEdit")
            box.setText(str(path))
            QTest.keyClick(box, Qt.Key.Key_Return)

        self.will(choose, QFileDialog)

    def _answer(self):
        dialog = QApplication.activeModalWidget()
        if dialog is None or dialog.property("is_answered"):
            return
        is_expected = (
            self._answers
            and isinstance(dialog, self._answers[0][0])
            and dialog is not self._answers[0][2]
        )
        if not is_expected and not isinstance(dialog, QMessageBox | QFileDialog):
            return
        dialog.setProperty("is_answered", True)
        if isinstance(dialog, QMessageBox):
            self.messages.append(dialog.text())
        answer = self._answers.pop(0)[1] if is_expected else None
        QTimer.singleShot(0, lambda: self._give(answer, dialog))

    def _give(self, answer, dialog):
        try:
            assert answer, f"Unexpected: {dialog.windowTitle()} {self.messages[-1:]}"
            self.settle()
            answer(dialog)
            assert not dialog.isVisible(), f"{dialog.windowTitle()} is still open."
        except BaseException as error:
            self._errors.append(error)
            dialog.done(0)

    # The mouse.

    def click_at(self, widget, point=None, modifier=NONE):
        QTest.mouseClick(widget, LEFT, modifier, point or widget.rect().center())
        self.settle()

    def button(self, text, within=None):
        buttons = (within or self.top).findChildren(QAbstractButton)
        return next(each for each in buttons if plain(each.text()) == text and each.isVisible())

    def click(self, text, within=None):
        button = self.button(text, within)
        assert button.isEnabled(), text
        self.click_at(button, QPoint(8, button.height() // 2))

    def menu(self, *path, bar=None):
        holder = bar or self.window.menuBar()
        for text in path:
            action = next(each for each in holder.actions() if plain(each.text()) == text)
            assert action.isEnabled(), text
            QTest.mouseClick(holder, LEFT, NONE, holder.actionGeometry(action).center())
            if text is not path[-1]:
                self.qtbot.waitUntil(lambda before=holder: self.top not in (before, self.window))
                holder = self.top
        self.settle()

    def right_click(self, widget, *path):
        centre = widget.rect().center()
        event = QContextMenuEvent(
            QContextMenuEvent.Reason.Mouse, centre, widget.mapToGlobal(centre)
        )
        QApplication.sendEvent(widget, event)
        self.menu(*path, bar=self.top)

    def pick(self, box, text):
        self.click_at(box, QPoint(box.width() - 8, box.height() // 2))
        view, index = box.view(), box.model().index(box.findText(text), 0)
        assert index.isValid(), text
        view.setCurrentIndex(index)
        QTest.keyClick(view, Qt.Key.Key_Return)
        self.settle()

    def tab(self, text):
        bar = self.top.tabs.tabBar()
        index = [bar.tabText(at) for at in range(bar.count())].index(text)
        self.click_at(bar, bar.tabRect(index).center())

    def cell(self, row, column, to=None, grid=None):
        """Click a cell of the open editor, and shift-click another."""
        grid = grid or self.top.page.grid
        for place, modifier in (((row, column), NONE), (to, Qt.KeyboardModifier.ShiftModifier)):
            if place:
                index = grid.model().index(*place)
                grid.scrollTo(index)
                self.click_at(grid.viewport(), grid.visualRect(index).center(), modifier)

    # The keyboard.

    @property
    def focus(self):
        return self.top.focusWidget() or self.top

    def press(self, *keys):
        for key in keys:
            combination = QKeySequence(key)[0]
            QTest.keyClick(self.focus, combination.key(), combination.keyboardModifiers())
            self.settle()

    def type(self, text):
        """A newline is Enter and a tab is Tab."""
        for letter in text:
            if letter in "\n\t":
                self.press("Return" if letter == "\n" else "Tab")
            else:
                key = ord(letter.upper()) if letter.isascii() else 0
                QApplication.sendEvent(
                    self.focus, QKeyEvent(QEvent.Type.KeyPress, key, NONE, letter)
                )
        self.settle()

    def fill(self, box, text):
        self.click_at(box)
        self.press("Ctrl+A", "Backspace")
        self.type(str(text))

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.press("Ctrl+V")

    def edit(self, editor, tab=""):
        self.menu(plain(_("&Edit")), editor)
        if tab:
            self.tab(tab)
        return self.top
