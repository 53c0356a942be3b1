"""Where in the editors an input is entered."""

from typing import NamedTuple

from spectrumpy.core.inputs import SAVED, Condition, Input
from spectrumpy.core.module import Editor, Module, Tab
from spectrumpy.core.projection import Projection
from spectrumpy.text.i18n import _


class Place(NamedTuple):
    module: Module
    editor: Editor
    tab: Tab
    item: Input

    @property
    def path(self) -> str:
        return " > ".join(dict.fromkeys((_(self.editor.label), _(self.tab.label))))


def places(projection: Projection) -> dict[str, Place]:
    """By input id, for every input that stands in an editor."""
    return {
        item.id: Place(module, editor, tab, item)
        for module in projection.modules
        for editor in module.editors
        for tab in editor.tabs
        for item in tab.inputs
        if not item.is_retired
    }


def unmet(projection: Projection, place: Place) -> Condition:
    """The condition that keeps the input out of its editor, if one does."""
    conditions = place.tab.applies, place.item.applies
    return next((each for each in conditions if not projection.meets(each)), None)


def way_to(projection: Projection, input_id: str) -> Place | None:
    """The input, or else the choice that would bring it into use. None is the Projection Manager,
    which has the modules and the method."""
    place = places(projection).get(input_id)
    if place is None or not projection.is_active(place.module.id):
        return None
    condition = unmet(projection, place)
    return way_to(projection, condition[0]) if condition else place


def why_unused(projection: Projection, module: Module, condition: Condition) -> str:
    """What something of this module, under this condition, waits for. Empty if it is in use."""
    if not projection.is_active(module.id):
        return _("{module} is not active.").format(module=_(module.label))
    if condition is None or projection.meets(condition):
        return ""
    item = projection.declaration(condition[0])
    if condition[1] == SAVED:
        return _("Only in a scenario.")
    option = getattr(item, "options", {}).get(condition[1], "")
    return _("Only with “{option}”.").format(option=_(option))
