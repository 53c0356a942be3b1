"""From a drawing to its scene: the titles, the note and the legend, and the plots in what is left."""

from PySide6.QtCore import QPointF, QRectF, QSizeF

from spectrumpy.core.content import Map, Picture, Plots, Pyramids, Ranking
from spectrumpy.gui.charts import frame, legend, style
from spectrumpy.gui.charts.bars import add_bars
from spectrumpy.gui.charts.categories import in_order
from spectrumpy.gui.charts.drawing import Drawing, natural_kind
from spectrumpy.gui.charts.lines import add_lines
from spectrumpy.gui.charts.maps import add_map
from spectrumpy.gui.charts.panels import add_plots
from spectrumpy.gui.charts.pyramids import add_pyramids
from spectrumpy.gui.charts.ranking import add_ranking
from spectrumpy.gui.charts.scene import Scene
from spectrumpy.views.display import Kind

#: A chart narrower than this, as one of several on a page, has a smaller title.
_NARROW = 450


def _add_titles(scene: Scene, room: QRectF, content: Picture) -> QRectF:
    """Returns the room that is left."""
    for text, font, colour, most_lines in (
        (content.title, style.font(15 if room.width() < _NARROW else 18, bold=True), style.INK, 2),
        (content.subtitle, style.font(frame.TEXT_SIZE), style.MUTED, 4),
    ):
        if text:
            lines = frame.wrap_within(text, font, room.width(), most_lines)
            room = scene.write_lines(room, lines, font, colour)
    return room.adjusted(0, 5, 0, 0)


def _add_note(scene: Scene, room: QRectF, drawing: Drawing) -> QRectF:
    """Returns the room that is left."""
    font, height = style.font(frame.NOTE_SIZE), drawing.note_height(room.width())
    lines = frame.wrap(drawing.content.note, font, room.width())
    scene.write_lines(room.adjusted(0, room.height() - height + 4, 0, 0), lines, font)
    return room.adjusted(0, 0, 0, -height)


def _add_plots(scene: Scene, room: QRectF, content: Picture, kind: Kind) -> None:
    if isinstance(content, Pyramids):
        add_pyramids(scene, room, content)
    elif isinstance(content, Plots):
        add_plots(scene, room, content)
    elif isinstance(content, Ranking):
        add_ranking(scene, room, content)
    elif isinstance(content, Map):
        add_map(scene, room, content)
    elif content.series and content.categories:
        if kind is Kind.LINE:
            add_lines(scene, room, content)
        else:
            add_bars(scene, room, in_order(content), kind)


def lay_out(drawing: Drawing, size: QSizeF, margin: float) -> Scene:
    content, scene = drawing.content, Scene(size)
    kind = natural_kind(content) if drawing.kind is Kind.PICTURE else drawing.kind
    room = QRectF(QPointF(), size).adjusted(margin, margin / 2, -margin, -margin / 2)
    room = _add_note(scene, _add_titles(scene, room, content), drawing)
    room = legend.add_legend(scene, room, legend.entries(content, kind))
    _add_plots(scene, room, content, kind)
    for view, span in zip(scene.views, drawing.spans, strict=False):
        if span:
            view.show(span)
    return scene
