"""Translation marks. `_` translates now; `N_` marks a declaration that is translated on use."""

import gettext

from spectrumpy.core.resources import resource

_catalogue = gettext.translation("spectrumpy", resource("translations"), fallback=True)


def _(message: str) -> str:
    # gettext answers an empty message with the catalogue's header.
    return _catalogue.gettext(message) if message else ""


def N_(message: str) -> str:
    return message
