"""A whole chart, on any paint device."""

from dataclasses import dataclass

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from spectrumpy.gui.charts import frame, series, style
from spectrumpy.gui.charts.pyramids import draw_pyramids
from spectrumpy.views.content import Chart, Pyramids
from spectrumpy.views.display import Kind


@dataclass(frozen=True)
class Drawing:
    content: Chart | Pyramids
    kind: Kind = Kind.LINE

    def paint(self, painter: QPainter, box: QRectF, margin: float = 14) -> list[frame.Spot]:
        """`box` is in pixels of 1/96 inch; scale the painter for any other device."""
        painter.save()
        try:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(box, style.PAPER)
            return self._paint(painter, box.adjusted(margin, margin / 2, -margin, -margin / 2))
        finally:
            painter.restore()

    def _paint(self, painter: QPainter, box: QRectF) -> list[frame.Spot]:
        content = self.content
        room = frame.draw_titles(painter, box, content.title, content.subtitle)
        if isinstance(content, Pyramids):
            return draw_pyramids(painter, room, content)
        room = frame.draw_legend(painter, room, content.series, self.kind is Kind.LINE)
        if self.kind is Kind.LINE:
            return series.draw_lines(painter, room, content)
        return series.draw_bars(painter, room, content, self.kind)
