"""Charts painted with QPainter, so that screen, clipboard, SVG, PDF and printer all agree."""
