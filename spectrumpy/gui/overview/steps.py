"""The list of what to enter next."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QVBoxLayout

from spectrumpy.gui.cards import Card, icon_label, paragraph
from spectrumpy.gui.overview.parts import HEADING_STYLE
from spectrumpy.gui.widgets import MUTED_STYLE
from spectrumpy.text.i18n import _
from spectrumpy.views.next_steps import Step

_COLUMNS = 3


def _card(number: int, step: Step, is_next: bool, take: Callable[[Step], object]) -> Card:
    card = Card(step.label, partial(take, step))
    label = step.label if step.is_needed else _("{step} (optional)").format(step=step.label)
    look = "font-size: 11pt; " + ("font-weight: bold; color: #0072b2" if is_next else "")
    advice = _("Done") if step.is_done else step.advice
    card.setAccessibleDescription(advice)
    words = QVBoxLayout()
    words.setSpacing(2)
    words.addStretch()
    words.addWidget(paragraph(f"{number}. {label}", look))
    words.addWidget(paragraph(advice, MUTED_STYLE))
    words.addStretch()
    layout = QHBoxLayout(card)
    layout.setSpacing(10)
    layout.addWidget(icon_label("done" if step.is_done else "to-do", 22))
    layout.addLayout(words, 1)
    return card


def steps_layout(steps: Sequence[Step], take: Callable[[Step], object]) -> QVBoxLayout:
    following = next(step for step in steps if step.is_needed and not step.is_done)
    grid = QGridLayout()
    for at, step in enumerate(steps):
        grid.addWidget(_card(at + 1, step, step is following, take), *divmod(at, _COLUMNS))
    for column in range(_COLUMNS):
        grid.setColumnStretch(column, 1)
    layout = QVBoxLayout()
    layout.addWidget(paragraph(_("What to enter next"), HEADING_STYLE))
    layout.addLayout(grid)
    return layout
