"""Takes the user to a display, an input or a long calculation, from wherever it was mentioned."""

from collections.abc import Callable

from spectrumpy.core.exhibits import Exhibit
from spectrumpy.core.module import Task
from spectrumpy.gui.displays.area import DisplayArea
from spectrumpy.gui.documents import Documents
from spectrumpy.gui.tasks import TaskBar
from spectrumpy.gui.workspace import Document, Workspace
from spectrumpy.models import MODULES
from spectrumpy.models.aim.displays import spectrum
from spectrumpy.text.i18n import _
from spectrumpy.views.display import Display, displays_of
from spectrumpy.views.places import way_to

TASKS = {task.id: task for module in MODULES for task in module.tasks}
#: The text of a link, and what it does.
Link = tuple[str, Callable[[], object]]


class Navigator:
    def __init__(
        self, workspace: Workspace, documents: Documents, area: DisplayArea, tasks: TaskBar
    ) -> None:
        self._workspace, self._documents = workspace, documents
        self._area, self._tasks = area, tasks

    def show_display(self, document: Document, display: Display) -> None:
        """A projection that was unticked is shown again, as it is what the user asked about."""
        if not document.is_visible:
            document.is_visible = True
            self._workspace.changed.emit()
        self._area.open(display)

    def show_exhibit(self, exhibit: Exhibit) -> None:
        menus = (menu for module in MODULES for menu in module.menus)
        displays = (display for menu in menus for display in displays_of(menu, MODULES))
        self._area.open(next(display for display in displays if display.exhibit is exhibit))

    def show_input(self, document: Document, input_id: str) -> None:
        self._workspace.activate(document)
        if place := way_to(document.projection, input_id):
            self._documents.edit(place.editor, place.item)
        else:
            self._documents.manage()

    def run(self, document: Document, task: Task) -> None:
        self._tasks.run(document, task)

    def links(self, document: Document, input_id: str, task_id: str) -> list[Link]:
        """What a warning offers."""
        found: list[Link] = []
        if task := TASKS.get(task_id):
            found.append((_(task.label), lambda: self.run(document, task)))
        if input_id == spectrum.STORED.id:
            comparison = spectrum.MENU
            found.append((_(comparison.label), lambda: self.show_exhibit(comparison.exhibits[0])))
        elif input_id:
            place = way_to(document.projection, input_id)
            text = _("Go to {place}").format(place=place.path if place else _("Projection"))
            found.append((text, lambda: self.show_input(document, input_id)))
        return found
