"""One part of the brief on the screen: sentences, headline figures and charts."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QVBoxLayout

from spectrumpy.gui.cards import Card, paragraph
from spectrumpy.gui.charts.drawing import natural_drawing
from spectrumpy.gui.charts.widget import ChartWidget
from spectrumpy.gui.widgets import MUTED_STYLE, plain_label
from spectrumpy.text.i18n import _
from spectrumpy.views.brief import Headline, Part, SmallChart
from spectrumpy.views.display import Display

HEADING_STYLE = "font-size: 13pt; font-weight: bold"
#: More headlines than this stand in two columns.
_IN_A_COLUMN = 4
_Opener = Callable[[Display], object]


def _leading_to(name: str, display: Display, open_display: _Opener) -> Card:
    tip = _("Show “{name}”").format(name=_(display.label))
    return Card(name, partial(open_display, display), tip)


def _figure(headline: Headline, open_display: _Opener) -> Card:
    card = _leading_to(headline.label, headline.display, open_display)
    card.setAccessibleDescription(f"{headline.value} {headline.bounds} {headline.remark}")
    layout = QVBoxLayout(card)
    layout.setContentsMargins(11, 9, 8, 6)
    layout.setSpacing(1)
    layout.addWidget(paragraph(headline.label))
    size = 20 if len(headline.value) < 13 else 14
    look = f"font-size: {size}pt; font-weight: bold; color: #0072b2"
    layout.addWidget(plain_label(headline.value, look))
    for text in filter(None, (headline.bounds and f"[{headline.bounds}]", headline.remark)):
        layout.addWidget(paragraph(text, MUTED_STYLE))
    layout.addStretch()
    return card


def _chart(chart: SmallChart, open_display: _Opener) -> Card:
    name = chart.picture.title or _(chart.display.label)
    card = _leading_to(name, chart.display, open_display)
    card.setToolTip("")  # It would cover the figures under the pointer.
    drawing = natural_drawing(chart.picture)
    height = round(0.8 * drawing.height_on_paper) if chart.is_wide else 180
    widget = ChartWidget(
        roomy_height=height, can_zoom=False, roomy_width=540 if chart.is_wide else 300
    )
    widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    widget.setMinimumHeight(height)
    widget.show_drawing(drawing)
    widget.clicked.connect(card.click)
    layout = QVBoxLayout(card)
    layout.setContentsMargins(4, 4, 4, 4)
    layout.addWidget(widget)
    return card


def _figures(headlines: Sequence[Headline], columns: int, open_display: _Opener) -> QGridLayout:
    grid = QGridLayout()
    for at, headline in enumerate(headlines):
        grid.addWidget(_figure(headline, open_display), *divmod(at, columns))
        grid.setColumnStretch(at % columns, 1)
    return grid


def _charts(charts: Sequence[SmallChart], open_display: _Opener) -> QVBoxLayout:
    """Narrow ones stand in pairs."""
    rows, unpaired = QVBoxLayout(), None
    for chart in charts:
        if unpaired is None or chart.is_wide:
            row = QHBoxLayout()
            rows.addLayout(row, 1)
            unpaired = None if chart.is_wide else row
        else:
            row, unpaired = unpaired, None
        row.addWidget(_chart(chart, open_display), 1)
    return rows


def part_layout(part: Part, open_display: _Opener) -> QVBoxLayout:
    layout = QVBoxLayout()
    layout.addWidget(paragraph(part.heading, HEADING_STYLE))
    sentences = paragraph(" ".join(part.sentences), "font-size: 10pt")
    sentences.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    layout.addWidget(sentences)
    columns = 1 + (len(part.headlines) > _IN_A_COLUMN) if part.charts else _IN_A_COLUMN
    beside = QHBoxLayout()
    if part.headlines:
        beside.addLayout(_figures(part.headlines, columns, open_display), 2 * columns)
    if part.charts:
        beside.addLayout(_charts(part.charts, open_display), 6 if columns == 2 else 7)
    layout.addLayout(beside, 1)
    if part.notes:
        layout.addWidget(paragraph(" ".join(part.notes), f"{MUTED_STYLE}; font-size: 8pt"))
    return layout
