"""The form above a grid: an editor for each input that has no axes."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QLineEdit, QToolButton, QWidget

from spectrumpy.core.inputs import Choice, Input, Names, SavedResult
from spectrumpy.core.projection import Projection
from spectrumpy.gui.waiting import wait_for
from spectrumpy.gui.widgets import MUTED_STYLE, Picker, plain_label
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _, ngettext
from spectrumpy.text.numbers import MARKS, parse_number
from spectrumpy.views.input_views import as_text, heading, is_grid


class Fields(QWidget):
    edited = Signal(Projection, str)
    refused = Signal(str)

    def __init__(self, projection: Projection, inputs: Sequence[Input]) -> None:
        super().__init__()
        self._projection = projection
        self.boxes: dict[Input, Picker | QLineEdit] = {}
        self._rows: dict[Input, list[QWidget]] = {}
        self.advanced = QToolButton(autoRaise=True)
        self.advanced.setCheckable(True)
        self.advanced.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.advanced.toggled.connect(self._show_rows)
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setHorizontalSpacing(12)
        layout.setColumnStretch(2, 1)
        items = [item for item in inputs if not is_grid(item) and not isinstance(item, SavedResult)]
        layout.addWidget(self.advanced, len(items), 0, 1, 3, Qt.AlignmentFlag.AlignLeft)
        for at, item in enumerate(items):
            row = at + (len(items) + 1) * item.is_advanced
            box = self.boxes[item] = self._box(item)
            box.setObjectName(item.id)
            box.setAccessibleName(heading(projection, item))
            self._rows[item] = [
                plain_label(heading(projection, item)),
                box,
                plain_label(_(item.help), MUTED_STYLE, wraps=True),
            ]
            for column, widget in enumerate(self._rows[item]):
                layout.addWidget(widget, row, column)
        usual, rare = (
            [self.boxes[i] for i in items if i.is_advanced == is_rare] for is_rare in (False, True)
        )
        for first, second in pairwise([*usual, self.advanced, *rare]):
            QWidget.setTabOrder(first, second)
        if all(item.is_advanced for item in inputs):  # Folded, they would leave an empty tab.
            self.advanced.setChecked(True)
        self.show_projection(projection)

    def _box(self, item: Input) -> Picker | QLineEdit:
        if isinstance(item, Choice):
            picker = Picker({option: _(label) for option, label in item.options.items()})
            picker.activated.connect(lambda: self._take(item))
            return picker
        box = QLineEdit()
        if isinstance(item, Names) and item.most > 1:
            box.setPlaceholderText(_("Names, with semicolons between"))
            box.setMinimumWidth(box.fontMetrics().averageCharWidth() * 50)
        box.editingFinished.connect(lambda: self._take(item))
        return box

    def show_projection(self, projection: Projection) -> None:
        self._projection = projection
        self._show_rows()
        for item, box in self.boxes.items():
            if isinstance(box, Picker):
                box.pick(projection.get(item.id))
            else:
                box.setText(self._text(item))
                box.setStyleSheet("")

    def _show_rows(self) -> None:
        """The rare settings stay folded away, but never hide the fact that one was changed."""
        projection, is_open = self._projection, self.advanced.isChecked()
        for item, row in self._rows.items():
            for widget in row:
                widget.setVisible(projection.applies(item) and (is_open or not item.is_advanced))
        rare = [item.id for item in self.boxes if item.is_advanced and projection.applies(item)]
        changed = sum(
            bool(np.any(projection.get(name) != projection.default(name))) for name in rare
        )
        text = ngettext(
            "Advanced ({count} setting changed)", "Advanced ({count} settings changed)", changed
        )
        self.advanced.setText(text.format(count=changed) if changed else _("Advanced"))
        self.advanced.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
        self.advanced.setVisible(bool(rare))

    def _text(self, item: Input) -> str:
        return (
            "; ".join(self._projection.get(item.id))
            if isinstance(item, Names)
            else as_text(self._projection, item)
        )

    def _take(self, item: Input) -> bool:
        box, edited = self.boxes[item], self._projection.copy()
        is_same = (
            box.value == edited.get(item.id)
            if isinstance(box, Picker)
            else box.text() == self._text(item)
        )
        if is_same:
            box.setStyleSheet("")
            return True
        try:
            if isinstance(box, Picker):
                # Another driver is worked out from the present epidemic.
                wait_for(partial(edited.set, item.id, box.value))
            elif isinstance(item, Names):
                edited.set(
                    item.id, [name.strip() for name in box.text().split(";") if name.strip()]
                )
            else:
                edited.set(item.id, parse_number(box.text(), MARKS.decimal))
        except InputError as error:
            box.setStyleSheet("background: #fde7e5")
            self.refused.emit(str(error))
            return False
        self.edited.emit(edited, "")
        return True

    def finish_typing(self) -> bool:
        """Take in what is being typed. False if any of it is refused."""
        for item, box in self.boxes.items():
            if not self._take(item):
                self.advanced.setChecked(self.advanced.isChecked() or item.is_advanced)
                box.setFocus()
                return False
        return True
