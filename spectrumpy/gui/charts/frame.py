"""Plain text, measured, wrapped and written, for charts and for pages."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from spectrumpy.gui.charts import style

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter
TEXT_SIZE, LINE_HEIGHT = 13, 20
NOTE_SIZE = 12


def width_of(text: str, font: QFont | None = None) -> float:
    return QFontMetricsF(font or style.font(TEXT_SIZE)).horizontalAdvance(text)


def write(
    painter: QPainter,
    box: QRectF,
    text: str,
    align: Qt.AlignmentFlag = LEFT,
    font: QFont | None = None,
    colour: QColor = style.MUTED,
) -> None:
    """One line of plain text, shortened with an ellipsis if the box is too narrow."""
    font = font or style.font(TEXT_SIZE)
    painter.setFont(font)
    painter.setPen(colour)
    text = QFontMetricsF(font).elidedText(
        text.replace("\n", " "), Qt.TextElideMode.ElideRight, box.width() + 1
    )
    painter.drawText(box, int(align) | Qt.TextFlag.TextDontClip, text)


def wrap(text: str, font: QFont, width: float) -> list[str]:
    """Lines that fit, broken at spaces, or anywhere in a word that is too long for a line.

    A no-break space, as between a number's thousands, holds.
    """
    measure = QFontMetricsF(font).horizontalAdvance
    if "\n" not in text and measure(text) <= width:
        return [text]
    lines = []
    for paragraph in text.splitlines():
        line = ""
        for word in filter(None, paragraph.replace("\t", " ").split(" ")):
            if line and measure(f"{line} {word}") <= width:
                line = f"{line} {word}"
                continue
            lines += [line] if line else []
            line = ""
            for letter in word:
                if line and measure(line + letter) > width:
                    lines.append(line)
                    line = ""
                line += letter
        lines.append(line)
    return lines or [""]


def line_height(font: QFont) -> float:
    return font.pixelSize() * 1.4


def wrap_within(text: str, font: QFont, width: float, most_lines: int) -> list[str]:
    """As `wrap`, with the last line shortened where the text takes too many."""
    lines = wrap(text, font, width)
    if len(lines) <= most_lines:
        return lines
    rest = " ".join(lines[most_lines - 1 :])
    last = QFontMetricsF(font).elidedText(rest, Qt.TextElideMode.ElideRight, width)
    return [*lines[: most_lines - 1], last]
