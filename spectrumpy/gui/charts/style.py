"""Each projection's look. It differs in shape as well as in colour, for black-and-white printing."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QGuiApplication, QPainter, QPen, QPolygonF

INK, MUTED, RULE, PAPER = QColor("#1d2733"), QColor("#566270"), QColor("#dde2e8"), QColor("white")

#: Okabe and Ito's colour-blind palette without its yellow, and three of Paul Tol's.
_COLOURS = (
    "#0072b2",
    "#d55e00",
    "#009e73",
    "#cc79a7",
    "#e69f00",
    "#56b4e9",
    "#303030",
    "#882255",
    "#999933",
    "#332288",
)
_DASHES: tuple[list[float], ...] = (
    [],
    [4, 2],
    [1, 1.5],
    [6, 1.5, 1, 1.5],
    [8, 3],
    [2.5, 1.2],
    [5, 1.5, 1, 1.5, 1, 1.5],
)
_MARKERS = (
    [(1, 0), (0.7, 0.7), (0, 1), (-0.7, 0.7), (-1, 0), (-0.7, -0.7), (0, -1), (0.7, -0.7)],
    [(-0.85, -0.85), (0.85, -0.85), (0.85, 0.85), (-0.85, 0.85)],
    [(0, -1.2), (1.15, 0.9), (-1.15, 0.9)],
    [(0, -1.25), (1.25, 0), (0, 1.25), (-1.25, 0)],
    [(0, 1.2), (1.15, -0.9), (-1.15, -0.9)],
)
#: The slopes of the hatching, 0 being level, and the gap between its lines.
_HATCHES = (((), 0), ((1,), 6), ((0,), 5), ((-1,), 6), ((1, -1), 8), ((0,), 10), ((1,), 12))


def colour(style: int) -> QColor:
    return QColor(_COLOURS[style % len(_COLOURS)])


def font(pixels: float, bold: bool = False) -> QFont:
    """Unhinted, so that text keeps its width when the painter is scaled."""
    result = QFont(QGuiApplication.font())
    result.setPixelSize(round(pixels))
    result.setBold(bold)
    result.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    result.setFeature(QFont.Tag("liga"), 0)  # A word with a ligature cannot be found in a PDF.
    return result


def line_pen(style: int, width: float = 2.4) -> QPen:
    pen = QPen(colour(style), width, c=Qt.PenCapStyle.FlatCap, j=Qt.PenJoinStyle.RoundJoin)
    if dashes := _DASHES[style % len(_DASHES)]:
        pen.setDashPattern(dashes)
    return pen


def draw_marker(painter: QPainter, centre: QPointF, style: int, size: float = 1) -> None:
    painter.setPen(QPen(PAPER, 0.8))
    painter.setBrush(colour(style))
    painter.drawPolygon(
        QPolygonF(
            [centre + QPointF(x, y) * (4.4 * size) for x, y in _MARKERS[style % len(_MARKERS)]]
        )
    )


def draw_band(painter: QPainter, lower: list[QPointF], upper: list[QPointF], style: int) -> None:
    shade = colour(style)
    shade.setAlpha(46)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(shade)
    painter.drawPolygon(QPolygonF(lower + upper[::-1]))


def draw_whisker(painter: QPainter, low: QPointF, high: QPointF, ink: QColor = INK) -> None:
    cap = QPointF(0, 3) if low.y() == high.y() else QPointF(3, 0)
    painter.setPen(QPen(ink, 1.1))
    painter.drawLines(
        [QLineF(low, high), QLineF(low - cap, low + cap), QLineF(high - cap, high + cap)]
    )


def draw_rule(painter: QPainter, start: QPointF, end: QPointF, ink: QColor = MUTED) -> None:
    painter.setPen(QPen(ink, 1))
    painter.drawLine(QLineF(start, end))


def thin_pen(style: int) -> QPen:
    tint = colour(style)
    tint.setAlpha(80)
    return QPen(tint, 0.9, j=Qt.PenJoinStyle.RoundJoin)


def hatching(box: QRectF, slope: int, gap: float) -> list[QLineF]:
    """Worked out as lines, because Qt's pattern brushes turn to fine dust on a printer."""
    width, height = box.width(), box.height()
    if slope == 0:
        levels = (box.bottom() - gap * n for n in range(1, int(height / gap) + 1))
        return [QLineF(box.left(), y, box.right(), y) for y in levels]
    lines = []
    for n in range(1, int((width + height) / gap) + 1):
        ends = [(x, gap * n - x) for x in (max(gap * n - height, 0), min(gap * n, width))]
        points = [
            QPointF(box.left() + x if slope > 0 else box.right() - x, box.top() + y)
            for x, y in ends
        ]
        lines.append(QLineF(*points))
    return lines


def draw_bar(painter: QPainter, box: QRectF, style: int, depth: float = 0) -> None:
    """A hatched bar. With `depth` it has a lit top and a shaded side, receding up and right."""
    fill, back = colour(style), QPointF(depth, -depth)
    painter.setPen(Qt.PenStyle.NoPen)
    if depth:
        for shade, start, end in (
            (fill.lighter(135), box.topLeft(), box.topRight()),
            (fill.darker(145), box.topRight(), box.bottomRight()),
        ):
            painter.setBrush(shade)
            painter.drawPolygon(QPolygonF([start, end, end + back, start + back]))
    painter.setBrush(fill)
    painter.drawRect(box)
    slopes, gap = _HATCHES[style % len(_HATCHES)]
    painter.setPen(QPen(PAPER, 0.9, c=Qt.PenCapStyle.FlatCap))
    for slope in slopes:
        if lines := hatching(box, slope, gap):
            painter.drawLines(lines)
