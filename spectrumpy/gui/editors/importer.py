"""The step between choosing a file and reading it: the proposal, on the user's own cells."""

import html
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QPlainTextEdit,
    QSplitter,
    QStackedWidget,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from spectrumpy.core.content import Table as Preview
from spectrumpy.core.projection import Projection
from spectrumpy.files.tables import Table
from spectrumpy.files.tables.proposal import Proposal, Reader, Source, Take, propose
from spectrumpy.files.tables.table import cell_range
from spectrumpy.gui import prompts
from spectrumpy.gui.charts.drawing import natural_drawing
from spectrumpy.gui.charts.widget import ChartWidget
from spectrumpy.gui.displays.table import TableView
from spectrumpy.gui.editors.file_decisions import DecisionForm
from spectrumpy.gui.editors.file_view import FileView, colours, is_scattered
from spectrumpy.gui.widgets import (
    REFUSAL_STYLE,
    add_action,
    button,
    fit_to_screen,
    menu_text,
    ok_cancel,
    plain_label,
    popup_menu,
    tick_box,
)
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _, ngettext


class ImportDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        source: Source,
        reader: Reader,
        draft: Projection,
        alter: Callable[[Take], None],
        adding: Reader | None = None,
    ) -> None:
        """Nothing changes until Import hands `alter` the change. `adding` is the reader that keeps
        the present rows, for a list."""
        super().__init__(parent)
        self.setWindowTitle(_("Import: {input}").format(input=source.name))
        self._source, self._draft, self._alter = source, draft, alter
        self._readers = reader, adding or reader
        self._answers: dict[str, str] = {}
        self._sheets: list[Table] = []
        self.form, self.view, self.tabs = DecisionForm(), FileView(), QTabBar(autoHide=True)
        self.chart, self.table = ChartWidget(roomy_height=150), TableView()
        self.notices = QPlainTextEdit(readOnly=True)
        self.notices.setTabChangesFocus(True)
        self.keep = tick_box(_("Add to the present rows, and do not replace them"), False)
        self.message, self._legend = (
            plain_label(style=REFUSAL_STYLE, wraps=True),
            QLabel(wordWrap=True),
        )
        self._preview, self._buttons = QStackedWidget(), ok_cancel(self, _("Import"))
        self.whole = tick_box(_("Show the whole sheet"), False)
        self._pointing = QHBoxLayout()
        self._lay_out()
        self.keep.setVisible(adding is not None)
        self.keep.toggled.connect(self._propose)
        self.whole.toggled.connect(self._show_sheet)
        self.form.answered.connect(self._answer)
        self.tabs.currentChanged.connect(self._show_sheet)
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.view.customContextMenuRequested.connect(self._offer_roles)
        self._propose()
        for key, text in self.proposal.pointers.items():
            tip = _(
                "Where the table was not found as it should be, select its cells and press this."
            )
            self._pointing.addWidget(button(text, partial(self._point, key), tip))
        self._pointing.addWidget(
            button(_("Start again"), self._forget, _("Forget your corrections."))
        )

    def _lay_out(self) -> None:
        sheet = QWidget()
        above = QVBoxLayout(sheet)
        above.setContentsMargins(0, 0, 0, 0)
        above.addWidget(self.tabs)
        above.addWidget(self.view, 1)
        above.addWidget(self._legend)
        self._pointing.addWidget(self.whole)
        self._pointing.addStretch()
        above.addLayout(self._pointing)
        self._preview.addWidget(self.chart)
        self._preview.addWidget(self.table)
        left, right, whole = (
            QSplitter(Qt.Orientation.Vertical),
            QSplitter(Qt.Orientation.Vertical),
            QSplitter(),
        )
        for splitter, first, second, sizes in (
            (left, self.form, self.notices, [600, 400]),
            (right, sheet, self._preview, [600, 400]),
            (whole, left, right, [420, 780]),
        ):
            splitter.addWidget(first)
            splitter.addWidget(second)
            splitter.setChildrenCollapsible(False)
            splitter.setSizes(sizes)
        layout = QVBoxLayout(self)
        hint = _("Check how the file is read. To correct it, use the lists or right-click a cell.")
        layout.addWidget(plain_label(hint, wraps=True))
        layout.addWidget(whole, 1)
        for below in (self.keep, self.message, self._buttons):
            layout.addWidget(below)
        fit_to_screen(self, 1240, 680)

    def _answer(self, key: str, option: str) -> None:
        """Another sheet or table has other columns, so what was said of the last is forgotten."""
        has_changed = any(d.key == key and d.chosen != option for d in self.proposal.decisions)
        if has_changed and key in ("sheet", "block"):
            self._answers = {k: v for k, v in self._answers.items() if k == "sheet"}
        elif has_changed and key.startswith("column"):
            self._answers.pop(key.replace("column", "unit", 1), None)
        self._answers[key] = option
        self._propose()

    def _forget(self) -> None:
        self._answers = {}
        self._propose()

    def _point(self, key: str) -> None:
        corners = self.view.selected
        if not corners or not self.proposal.table:
            self.message.setText(_("Select the cells first."))
            return
        kept = {k: v for k, v in self._answers.items() if k in self.proposal.pointers}
        sheet = {"sheet": self.proposal.table.sheet} if len(self._source.tables) > 1 else {}
        self._answers = kept | sheet | {key: cell_range(corners)}
        self._propose()

    def _offer_roles(self, point: QPoint) -> None:
        index = self.view.indexAt(point)
        if not index.isValid():
            return
        cell, menu = self.view.cell(index.row(), index.column()), popup_menu(self)
        for decision in self.proposal.decisions:
            own = [option for option, cells in decision.cells.items() if cell in cells]
            for option in own:
                text = decision.label if len(own) == 1 else decision.options[option]
                answer = partial(self._answer, decision.key, option)
                add_action(menu, menu_text(text), answer, checked=option == decision.chosen)
        if menu.isEmpty():
            menu.deleteLater()
        else:
            menu.popup(self.view.viewport().mapToGlobal(point))

    def _run(self) -> Proposal:
        """An answer that a later one has made impossible is dropped."""
        while True:
            reader = self._readers[self.keep.isChecked()]
            proposal = propose(reader, self._source, self._draft, dict(self._answers))
            if self._answers.pop(proposal.unmet, None) is None:
                return proposal

    def _propose(self) -> None:
        with prompts.busy():
            self.proposal = proposal = self._run()
        self.form.show_decisions(proposal.decisions)
        self.notices.setPlainText("\n\n".join([*proposal.notices, *proposal.consequences]))
        count = len(proposal.doubts)
        waiting = ngettext(
            "{count} question needs your answer.", "{count} questions need your answer.", count
        )
        texts = [waiting.format(count=count)] * bool(count) + [str(proposal.error or "")]
        self.message.setText(" ".join(texts).strip())
        for each in self._buttons.buttons():
            if self._buttons.buttonRole(each) == QDialogButtonBox.ButtonRole.AcceptRole:
                each.setEnabled(not count and proposal.take is not None)
        preview = proposal.preview if proposal.take else None
        if isinstance(preview, Preview):
            self.table.show_table(preview)
        else:
            self.chart.show_drawing(natural_drawing(preview) if preview else None)
        self._preview.setCurrentWidget(self.table if isinstance(preview, Preview) else self.chart)
        self._sheets = list(
            dict.fromkeys([proposal.table or self._source.tables[0], *proposal.roles])
        )
        self.tabs.blockSignals(True)
        while self.tabs.count():
            self.tabs.removeTab(0)
        for sheet in self._sheets:
            self.tabs.addTab(menu_text(sheet.sheet))
        self.tabs.blockSignals(False)
        self._show_sheet()

    def _show_sheet(self) -> None:
        sheet = self._sheets[self.tabs.currentIndex()]
        roles = self.proposal.roles.get(sheet, {})
        self.whole.setVisible(is_scattered(roles))
        self.view.show_table(sheet, roles, self.whole.isChecked() or not is_scattered(roles))
        keys = [
            f"<span style='background: {colour}; color: black'>&nbsp;{html.escape(role)}&nbsp;</span>"
            for role, colour in colours(roles).items()
        ]
        self._legend.setText(" ".join(keys) if len(keys) <= 6 else "")

    def accept(self) -> None:
        proposal, take = self.proposal, self.proposal.take
        if take is None or proposal.doubts:
            return
        try:
            self._alter(lambda draft: [*proposal.notices[:1], *take(draft)])
        except InputError as error:
            self.message.setText(str(error))
            return
        super().accept()
