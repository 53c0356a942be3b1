"""The parts of a proposal as lists to pick from, those in doubt first."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QScrollArea, QWidget

from spectrumpy.files.tables.proposal import Decision
from spectrumpy.gui.widgets import Picker, button, plain_label, plain_tip
from spectrumpy.text.i18n import _

DOUBT_STYLE = "color: #7a4b00; background: #fff3d6; padding: 3px"
_MOST_SHOWN = 150


class DecisionForm(QScrollArea):
    #: The decision's key, and the option.
    answered = Signal(str, str)

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(self.fontMetrics().averageCharWidth() * 62)
        self.pickers: dict[str, Picker] = {}

    def _picker(self, decision: Decision) -> Picker:
        picker = Picker(decision.options, decision.chosen)
        picker.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        picker.setMinimumContentsLength(16)
        picker.view().setMinimumWidth(min(picker.view().sizeHintForColumn(0) + 30, 700))
        picker.setToolTip(plain_tip(picker.currentText()))
        picker.setAccessibleName(decision.label)
        picker.activated.connect(lambda: self.answered.emit(decision.key, picker.value))
        return picker

    def show_decisions(self, decisions: Sequence[Decision]) -> None:
        focused = next((key for key, each in self.pickers.items() if each.hasFocus()), None)
        body, self.pickers = QWidget(), {}
        form = QFormLayout(body)
        ordered = sorted(decisions, key=lambda each: (not each.doubt, each.is_minor))
        for at, decision in enumerate(ordered):
            if at >= _MOST_SHOWN and not decision.doubt:
                continue
            picker = self.pickers[decision.key] = self._picker(decision)
            label = plain_label(decision.label[:90], wraps=True)
            label.setFixedWidth(self.fontMetrics().averageCharWidth() * 26)
            form.addRow(label, picker)
            if decision.doubt:
                agree = button(
                    _("This is right"), partial(self.answered.emit, decision.key, decision.chosen)
                )
                form.addRow(plain_label(f"⚠ {decision.doubt}", DOUBT_STYLE, wraps=True))
                form.addRow("", agree)
        place = 0 if ordered and ordered[0].doubt else self.verticalScrollBar().value()
        # The list that was just used is still handling its click.
        if former := self.takeWidget():
            former.deleteLater()
        self.setWidget(body)
        body.show()
        self.verticalScrollBar().setValue(place)
        if focused in self.pickers:
            self.pickers[focused].setFocus()
