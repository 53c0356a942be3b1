"""A whole chart, on any paint device. pyqtgraph is loaded when the first one is laid out."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QPainter

from spectrumpy.core.content import Chart, Map, Picture, Plots, Ranking
from spectrumpy.gui.charts import frame, style
from spectrumpy.views.display import Kind

if TYPE_CHECKING:
    from spectrumpy.gui.charts.scene import Scene

#: What a zoomed plot shows: the ends of its years or categories, or a map's four edges.
#: Empty for the whole of it.
Span = tuple[float, ...]


class Handle(NamedTuple):
    """A point that can be dragged."""

    #: Its year, or the number of its category.
    place: float
    value: float
    bounds: tuple[float, float]


@dataclass(frozen=True)
class Drawing:
    content: Picture
    kind: Kind = Kind.LINE
    #: One for each plot, once any is zoomed.
    spans: tuple[Span, ...] = ()
    #: On the first plot.
    handles: tuple[Handle, ...] = ()

    @property
    def height_on_paper(self) -> float:
        """Without the note."""
        content = self.content
        if isinstance(content, Plots):
            return 110 + 150 * -(-len(content.panels) // 3) if len(content.panels) > 3 else 310
        if isinstance(content, Chart) and content.corner:
            bars = len(content.categories) * (9 + 10 * len(content.series))
            return max(120 + bars, 230) + 12 * len(content.targets)
        if isinstance(content, Ranking):
            return min(120 + 16 * len(content.names), 820)
        return 400 if isinstance(content, Map) else 310

    def note_height(self, width: float) -> float:
        font, note = style.font(frame.NOTE_SIZE), self.content.note
        return len(frame.wrap(note, font, width)) * frame.line_height(font) + 4 if note else 0

    def scene(self, size: QSizeF, margin: float = 14) -> "Scene":
        """The chart laid out at a size. Close it after use."""
        from spectrumpy.gui.charts.layout import lay_out

        return lay_out(self, size, margin)

    def paint(self, painter: QPainter, box: QRectF, margin: float = 14) -> None:
        """`box` is in pixels of 1/96 inch; scale the painter for any other device."""
        scene = self.scene(box.size(), margin)
        try:
            scene.render(painter, box)
        finally:
            scene.close()


def natural_kind(content: Picture) -> Kind:
    """Bars for named categories, and otherwise lines."""
    return Kind.HORIZONTAL if isinstance(content, Chart) and content.corner else Kind.LINE


def natural_drawing(content: Picture) -> Drawing:
    return Drawing(content, natural_kind(content))
