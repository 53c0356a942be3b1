"""A tabbed editor. It works on a draft, which reaches the projection only through OK or Apply."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QInputDialog,
    QMenu,
    QTabWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from spectrumpy import api
from spectrumpy.core.inputs import Input
from spectrumpy.core.module import Editor, Module, Tab, Tool, questionnaire
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Records
from spectrumpy.editing import range_edits
from spectrumpy.editing.range_edits import Direction
from spectrumpy.gui import help_window, prompts
from spectrumpy.gui.editors.file_tools import Buttons, Change, FileTools
from spectrumpy.gui.editors.page import Page
from spectrumpy.gui.editors.source import SourceDialog
from spectrumpy.gui.widgets import (
    REFUSAL_STYLE,
    add_action,
    button,
    fit_to_screen,
    menu_button,
    plain_label,
    plain_tip,
)
from spectrumpy.gui.workspace import History
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _, note_text
from spectrumpy.text.numbers import MARKS, parse_number
from spectrumpy.views.input_views import assumptions


class EditorDialog(QDialog):
    #: The draft may have changed.
    drafted = Signal()

    def __init__(
        self,
        parent: QWidget,
        projection: Projection,
        editor: Editor,
        take: Callable[[Projection], None],
        can_apply: bool = True,
    ) -> None:
        """`take` receives the draft, and may refuse it with an InputError."""
        super().__init__(parent)
        self.setWindowTitle(f"{_(editor.label)} – {projection.title}")
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self._take, self._taken, self._is_question = take, projection, not can_apply
        self._history = History(projection)
        template = next(
            (m for m in projection.modules if editor.has_template and editor in m.editors), None
        )
        self.message = plain_label(wraps=True)
        self.tabs = QTabWidget(tabBarAutoHide=True)
        self.pages = [
            Page(projection, tab, self._tools(tab, template))
            for tab in editor.tabs
            if projection.meets(tab.applies)
        ]
        for page in self.pages:
            self.tabs.addTab(page, _(page.tab.label))
            page.edited.connect(self._edit)
            page.refused.connect(self._refuse)
        self._shown = self.page
        self.tabs.currentChanged.connect(self._change_tab)

        self._range_buttons = [
            self._range_button(
                _("&Duplicate"),
                _("Copy the first selected cells to the others."),
                self._duplicate,
                _("The first cell to all"),
            ),
            self._range_button(
                _("&Interpolate"),
                _("Draw a straight line between the ends of the selection."),
                self._interpolate,
            ),
            button(_("&Multiply…"), self._multiply, _("Multiply the selected cells by a number.")),
        ]
        self._undo, self._redo = (
            button(_("Undo"), partial(self._travel, -1)),
            button(_("Redo"), partial(self._travel, 1)),
        )
        add_action(self, "", partial(self._travel, -1), QKeySequence.StandardKey.Undo)
        add_action(self, "", partial(self._travel, 1)).setShortcuts(
            [QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")]
        )
        manual = partial(help_window.show_manual, self, help_window.page_for(projection, editor))
        add_action(self, "", manual, "F1")
        self._source = button(_("&Source…"), self._edit_sources)
        self._apply = button(
            _("&Apply"), self._hand_over, _("Update the open displays, and go on editing.")
        )
        restore = button(
            _("&Restore defaults"), self._restore, _("For this tab. Undo brings your figures back.")
        )

        bar = QHBoxLayout()
        for widget in (
            *self._range_buttons,
            *([self._source] if can_apply else []),
            self._undo,
            self._redo,
            restore,
        ):
            bar.addWidget(widget)
        bar.addStretch()
        for widget in (
            button(_("OK"), self.accept),
            button(_("Cancel"), super().reject),
            *([self._apply] if can_apply else []),
        ):
            bar.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.addWidget(self.tabs, 1)
        layout.addWidget(self.message)
        layout.addLayout(bar)
        self._show()
        if all(page.is_form for page in self.pages):
            unused = (self._undo, self._redo, restore) if self._is_question else ()
            for each in (*self._range_buttons, *unused):
                each.hide()
            self._fit_to_forms()
        else:
            fit_to_screen(self, *((1280, 690) if can_apply else (860, 600)))
        self.page.setFocus()

    def _fit_to_forms(self) -> None:
        """With no grid to show, it is no larger than its fields and buttons."""
        forms = [form for page in self.pages if (form := page.widget())]
        width = max(min(max(form.sizeHint().width() for form in forms) + 40, 860), 380)
        height = max(
            max(form.heightForWidth(width - 40), form.minimumSizeHint().height()) for form in forms
        )
        around = self.sizeHint().height() - max(page.sizeHint().height() for page in self.pages)
        fit_to_screen(self, width, height + around + 10)

    @property
    def draft(self) -> Projection:
        return self._history.current

    @property
    def taken(self) -> Projection:
        """The projection as it was at the opening, or at the last Apply."""
        return self._taken

    def add_line(self, line: QWidget) -> None:
        """Put it between the tabs and the buttons."""
        layout = self.layout()
        assert isinstance(layout, QVBoxLayout)
        layout.insertWidget(layout.indexOf(self.message), line)

    @property
    def page(self) -> Page:
        return self.pages[self.tabs.currentIndex()]

    def go_to(self, item: Input) -> None:
        """Turn to its tab, and put the cursor on it."""
        for page in self.pages:
            if item in page.tab.inputs:
                self.tabs.setCurrentWidget(page)
                page.go_to(item)

    def _tools(self, tab: Tab, template: Module | None) -> Buttons:
        tools: Buttons = {}
        if any(isinstance(item, Records) and item.fixed_rows is None for item in tab.inputs):
            tools[_("Add a row")] = lambda: self.page.grid.add_row(), ""
            tools[_("Remove rows")] = lambda: self.page.grid.remove_rows(), _("Those selected.")
        tools |= FileTools(self, lambda: self.page.finish_typing(), self._alter).buttons(
            tab, template
        )
        return tools | {
            _(tool.label): (partial(self._use, tool), _(tool.help))
            for tool in tab.tools
            if self.draft.meets(tool.applies)
        }

    def _range_button(
        self, text: str, tip: str, action: Callable[[Any], None], whole: str = ""
    ) -> QToolButton:
        menu = QMenu(self)
        result = menu_button(text, menu, QToolButton.ToolButtonPopupMode.MenuButtonPopup)
        result.setToolTip(plain_tip(tip))
        result.clicked.connect(lambda: action(None))
        add_action(menu, _("Across the rows"), partial(action, Direction.ACROSS))
        add_action(menu, _("Down the columns"), partial(action, Direction.DOWN))
        if whole:
            add_action(
                menu,
                whole,
                lambda: self.page.grid.change(partial(range_edits.duplicate, direction=None)),
            )
        return result

    def _duplicate(self, direction: Direction | None) -> None:
        self.page.grid.duplicate(direction)
        self.page.setFocus()

    def _interpolate(self, direction: Direction | None) -> None:
        self.page.grid.interpolate(direction)
        self.page.setFocus()

    def _multiply(self) -> None:
        question = QInputDialog(self)
        question.setWindowTitle(_("Multiply"))
        question.setLabelText(_("Multiply the selected cells by"))
        if self.page.finish_typing() and prompts.ask(question):
            self.page.grid.calculate(
                lambda block: block * parse_number(question.textValue(), MARKS.decimal)
            )
        self.page.setFocus()

    def _show(self, message: str = "") -> None:
        page = self.page
        page.show_projection(self.draft)
        self.message.setStyleSheet("")
        self.message.setText(message)
        for widget in self._range_buttons:
            widget.setEnabled(bool(page.grid.sheet.lines))
        self._undo.setEnabled(self._history.can_move(-1))
        self._redo.setEnabled(self._history.can_move(1))
        notes = [
            self.draft.notes[item.id] for item in page.tab.inputs if item.id in self.draft.notes
        ]
        self._source.setText(_("&Source…") + (" ✓" if notes else ""))
        self._source.setToolTip(
            plain_tip(
                note_text("\n\n".join(notes)[:1000]) or _("Note where the figures came from.")
            )
        )
        self.drafted.emit()

    def _change_tab(self) -> None:
        if self.page is self._shown:
            return
        if self._shown.finish_typing():
            self._shown = self.page
            self._show()
        else:
            self.tabs.setCurrentWidget(self._shown)

    def _edit(self, projection: Projection, notice: str = "") -> None:
        if projection.differs_from(self.draft):
            self._history.push(projection)
        self._shown.show_projection(self.draft)
        self._show(notice)

    def _refuse(self, reason: str) -> None:
        self.message.setStyleSheet(REFUSAL_STYLE)
        self.message.setText(reason)

    def _travel(self, steps: int) -> None:
        """Undo or redo, turning to the tab on which it happens."""
        if not self.page.grid.finish_typing():
            return
        before = self.draft
        self._history.move(steps)
        changed = self.draft.changed_inputs(before)
        touched = [page for page in self.pages if changed & {item.id for item in page.tab.inputs}]
        self._show()
        if touched and self.page not in touched:
            self.tabs.setCurrentWidget(touched[0])

    def _alter(self, change: Change) -> None:
        edited = self.draft.copy()
        self._edit(edited, " ".join(change(edited) or ()))

    def _restore(self) -> None:
        if self.page.grid.finish_typing():
            self._alter(
                lambda draft: api.restore_defaults(
                    draft, [item.id for item in assumptions(draft, self.page.tab.inputs)]
                )
            )

    def _use(self, tool: Tool) -> None:
        if not self.page.finish_typing():
            return
        if not tool.questions:
            with prompts.refusals(self):
                self._alter(lambda draft: tool.apply(draft, {}))
            return
        module = questionnaire(tool)
        form = Projection([module], self.draft.title, self.draft.years.start, self.draft.years[-1])
        for input_id, value in (tool.suggest(self.draft) if tool.suggest else {}).items():
            form.set(input_id, value)

        def take(answered: Projection) -> None:
            self._alter(
                lambda draft: tool.apply(
                    draft, {item.id: answered.get(item.id) for item in tool.questions}
                )
            )

        prompts.show(EditorDialog(self, form, module.editors[0], take, can_apply=False))

    def _edit_sources(self) -> None:
        dialog = SourceDialog(
            self,
            assumptions(self.draft, self.page.tab.inputs),
            self.page.current_input,
            self.draft.notes,
        )
        if self.page.finish_typing() and prompts.ask(dialog):
            edited = self.draft.copy()
            edited.notes = dialog.notes
            self._edit(edited)

    def _hand_over(self) -> bool:
        if not self.page.finish_typing():
            return False
        changed = self.draft.changed_inputs(self._taken)
        for page in self.pages:
            for item in page.tab.inputs:
                is_touched = item.id in changed or (isinstance(item, Records) and changed)
                if is_touched and (problem := self.draft.problem(item)):
                    self.tabs.setCurrentWidget(page)
                    self._refuse(problem)
                    return False
        try:
            if self.draft is not self._taken or self._is_question:
                self._take(self.draft)
        except InputError as error:
            self._refuse(str(error))
            return False
        self._taken = self.draft
        return True

    def accept(self) -> None:
        if self._hand_over():
            super().accept()

    def reject(self) -> None:
        """Escape and the window's close button ask first. The Cancel button does not."""
        self.page.finish_typing()
        answer: bool | None = False
        if self.draft is not self._taken:
            answer = prompts.choose(
                self, _("Keep the changes made in this editor?"), _("Keep"), _("Discard")
            )
        if answer:
            self.accept()
        elif answer is False:
            super().reject()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter answers a short question. Elsewhere it belongs to the grid and the fields."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif self._is_question and self.page.is_form:
            self.accept()
