"""A chart as a picture for PowerPoint, or as a PNG, SVG or PDF file."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF
from PySide6.QtGui import QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from spectrumpy.core.content import Plots
from spectrumpy.files.disk import write_bytes
from spectrumpy.gui.charts.drawing import Drawing
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

#: A slide's shape, at a size that leaves the text readable from the back of a room.
SLIDE = QRectF(0, 0, 800, 450)
_SHARPNESS, _MARGIN = 3, 22


def _slide(drawing: Drawing) -> QRectF:
    """Taller by the note, and where a long list of names could not otherwise be read."""
    needed = 0 if isinstance(drawing.content, Plots) else drawing.height_on_paper
    height = max(SLIDE.height(), needed) + drawing.note_height(SLIDE.width() - 2 * _MARGIN)
    return QRectF(0, 0, SLIDE.width(), round(height))


def _paint(drawing: Drawing, device: QPaintDevice) -> None:
    with QPainter(device) as painter:
        scale = device.width() / SLIDE.width()
        painter.scale(scale, scale)
        drawing.paint(painter, _slide(drawing), _MARGIN)


def picture(drawing: Drawing) -> QImage:
    image = QImage(_slide(drawing).size().toSize() * _SHARPNESS, QImage.Format.Format_RGB32)
    _paint(drawing, image)
    dots_per_metre = round(96 * _SHARPNESS / 0.0254)
    image.setDotsPerMeterX(dots_per_metre)
    image.setDotsPerMeterY(dots_per_metre)
    return image


def save_chart(drawing: Drawing, path: Path) -> None:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    match path.suffix.lower():
        case ".png":
            picture(drawing).save(buffer, "PNG")  # type: ignore[call-overload]
        case ".svg":
            svg = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # SVG Tiny cannot clip.
            svg.setOutputDevice(buffer)
            svg.setResolution(96)
            svg.setSize(_slide(drawing).size().toSize())
            svg.setViewBox(_slide(drawing))
            svg.setTitle(drawing.content.title)
            svg.setDescription(drawing.content.subtitle)
            _paint(drawing, svg)
        case ".pdf":
            pdf = QPdfWriter(buffer)
            points, exact = _slide(drawing).size() * 0.75, QPageSize.SizeMatchPolicy.ExactMatch
            pdf.setPageSize(QPageSize(points, QPageSize.Unit.Point, "", exact))
            pdf.setPageMargins(QMarginsF())
            _paint(drawing, pdf)
        case _other:
            raise InputError(
                _("{file}: the name must end in .png, .svg or .pdf.").format(file=path.name)
            )
    write_bytes(path, bytes(buffer.data().data()))
