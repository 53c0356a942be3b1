"""A whole chart, on any paint device."""

from dataclasses import dataclass

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from spectrumpy.core.content import Chart, Map, Picture, Plots, Pyramids, Ranking
from spectrumpy.gui.charts import frame, series, style
from spectrumpy.gui.charts.maps import draw_map
from spectrumpy.gui.charts.panels import draw_plots
from spectrumpy.gui.charts.pyramids import draw_pyramids
from spectrumpy.gui.charts.ranking import draw_ranking
from spectrumpy.views.display import Kind


@dataclass(frozen=True)
class Drawing:
    content: Picture
    kind: Kind = Kind.LINE

    @property
    def height_on_paper(self) -> float:
        content = self.content
        if isinstance(content, Plots):
            return 110 + 150 * -(-len(content.panels) // 3) if len(content.panels) > 3 else 310
        if isinstance(content, Chart) and content.corner:
            return max(110 + len(content.categories) * (10 + 8 * len(content.series)), 200)
        if isinstance(content, Ranking):
            return min(120 + 16 * len(content.names), 820)
        return 400 if isinstance(content, Map) else 310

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
        if isinstance(content, Plots):
            return draw_plots(painter, room, content)
        if isinstance(content, Ranking):
            return draw_ranking(painter, room, content)
        if isinstance(content, Map):
            return draw_map(painter, room, content)
        room = frame.draw_legend(painter, room, content.series, self.kind is Kind.LINE)
        if self.kind is Kind.LINE:
            return series.draw_lines(painter, room, content)
        return series.draw_bars(painter, room, content, self.kind)


def natural_drawing(content: Picture) -> Drawing:
    """Bars for named categories, and otherwise lines."""
    return Drawing(
        content, Kind.HORIZONTAL if isinstance(content, Chart) and content.corner else Kind.LINE
    )
