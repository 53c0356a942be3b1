"""Whether Qt can start on this machine. Qt itself aborts with no useful word when it cannot."""

import ctypes
import os
import sys

from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

#: Library to its package in Debian and Ubuntu, and in Fedora.
_ALWAYS = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl"),
    "libGL.so.1": ("libgl1", "libglvnd-glx"),
    "libX11.so.6": ("libx11-6", "libX11"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
}
_ON_X11 = {
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
}


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def require_libraries(for_x11: bool) -> None:
    if not sys.platform.startswith("linux"):
        return
    needed = _ALWAYS | _ON_X11 if for_x11 else _ALWAYS
    missing = [packages for library, packages in needed.items() if not _loads(library)]
    if missing:
        debian, fedora = (" ".join(dict.fromkeys(names)) for names in zip(*missing, strict=True))
        raise InputError(
            _(
                "Qt needs system libraries that are not installed. Install them with\n"
                "  sudo apt install {debian}\nor, on Fedora,\n  sudo dnf install {fedora}"
            ).format(debian=debian, fedora=fedora)
        )


def require_qt(needs_screen: bool) -> None:
    if not sys.platform.startswith("linux"):
        return
    default = "wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb"
    uses_x11 = needs_screen and (os.environ.get("QT_QPA_PLATFORM") or default) == "xcb"
    require_libraries(uses_x11)
    if uses_x11 and not os.environ.get("DISPLAY"):
        raise InputError(
            _(
                "There is no display for the window. “spectrumpy --help” lists the commands that need none."
            )
        )
