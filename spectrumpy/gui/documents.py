"""What the File and Edit menus do to projections."""

from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from spectrumpy import api
from spectrumpy.api import exports
from spectrumpy.api.scenarios import why_no_scenario
from spectrumpy.api.upgrades import upgrade_notices
from spectrumpy.api.write_back import stale_notices
from spectrumpy.core.inputs import Input
from spectrumpy.core.module import Editor
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Records
from spectrumpy.files.disk import stamp
from spectrumpy.files.project_file import SUFFIX, from_bytes, to_bytes
from spectrumpy.gui import prompts
from spectrumpy.gui.editors.dialog import EditorDialog
from spectrumpy.gui.editors.editing import Editing
from spectrumpy.gui.editors.manager import Manager
from spectrumpy.gui.editors.scenario_offer import ScenarioOffer
from spectrumpy.gui.exports import ExportBar
from spectrumpy.gui.scenario_dialog import ScenarioDialog
from spectrumpy.gui.waiting import wait_for
from spectrumpy.gui.workspace import Document, Workspace
from spectrumpy.gui.write_back import save_into_spectrum_file
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.views.brief import brief_of
from spectrumpy.views.display import Shown

_MOST_RECENT = 10


def _opened_and_calculated(path: Path) -> Projection:
    """The projection keeps the results that its overview will need."""
    projection = api.open_projection(path)
    with suppress(Exception):  # The overview will report it, with the projection safely open.
        brief_of([Shown(projection, 0, projection.title)])
    return projection


class Documents(QObject):
    #: A projection was opened or made anew, and not derived from one that is open.
    opened = Signal()
    said = Signal(str)
    scenario_made = Signal()

    def __init__(self, window: QWidget, workspace: Workspace, bar: ExportBar) -> None:
        super().__init__(window)
        self._window, self._workspace, self._exports = window, workspace, bar

    @property
    def _active(self) -> Document:
        assert self._workspace.active is not None
        return self._workspace.active

    def recent(self) -> list[Path]:
        return [Path(name) for name in str(prompts.settings().value("recent", "")).splitlines()]

    def _remember(self, path: Path) -> None:
        paths = [path, *(other for other in self.recent() if other != path)]
        prompts.settings().setValue("recent", "\n".join(map(str, paths[:_MOST_RECENT])))

    def _add(
        self, projection: Projection, path: Path | None = None, is_saved: bool = False
    ) -> Document:
        document = self._workspace.add(projection, path, is_saved)
        self.opened.emit()
        return document

    def new(self) -> None:
        manager = Manager(self._window)
        manager.done_with.connect(self._add)
        prompts.show(manager)

    def open_example(self, name: str) -> None:
        """One that fits its model to simulated data is made in the background."""
        recipe = api.examples()[name]
        if any(key.startswith("simulated_") for key in recipe):
            self._exports.run(
                _(recipe["title"]),
                lambda content: self._add_example(from_bytes(content, "")),
                exports.example_as_file,
                name,
            )
        else:
            self._add_example(wait_for(partial(api.open_example, name)))

    def _add_example(self, projection: Projection) -> None:
        """Its title and the names of its rows are the user's to keep, so they are in the user's language."""
        projection.title = _(projection.title)
        for item in projection.declarations.values():
            if isinstance(item, Records) and item.name and not item.column(item.name).own_options:
                rows = projection.get(item.id)
                if (named := tuple({**row, item.name: _(row[item.name])} for row in rows)) != rows:
                    projection.set(item.id, named)
        self._add(projection, is_saved=True)

    def choose_and_open(self) -> None:
        kind, patterns = _("spectrumpy or Spectrum projection"), f"*{SUFFIX} *.PJNZ *.pjnz"
        for path in prompts.files_to_open(
            self._window, _("Open projection"), kind, patterns, several=True
        ):
            self.open(path)

    def open(self, path: Path) -> None:
        path = path.resolve()
        if document := self._workspace.holding(path):
            self._workspace.activate(document)
            self.opened.emit()
            return
        with prompts.refusals(self._window):
            as_opened, projection = stamp(path), wait_for(partial(_opened_and_calculated, path))
            self._remember(path)
            # An import has no file of its own, so Save asks for a name and the original is safe.
            is_own = not api.is_import(path) and not api.is_workbook(path)
            self._add(projection, path if is_own else None, is_saved=True).stamp = as_opened
            if api.is_import(path):
                self._tell_of_import(path, projection)
            for notice in upgrade_notices(path, projection):
                prompts.tell(self._window, notice)

    def _tell_of_import(self, path: Path, projection: Projection) -> None:
        lines = [
            _("{file} was imported. Its results are calculated afresh from its inputs.").format(
                file=path.name
            )
        ]
        lines += stale_notices(projection)
        if not_modelled := api.import_summary(projection):
            lines.append(_("The file has features that spectrumpy does not model:"))
            lines.append("\n".join(f"• {feature}" for feature in not_modelled))
        lines.append(
            _("Display > Compare with Spectrum sets them beside the results stored in the file.")
        )
        prompts.tell(self._window, "\n\n".join(lines))

    def save(self, document: Document | None = None, ask_name: bool = False) -> bool:
        document = document or self._active
        path = document.path
        if path and not ask_name and stamp(path) not in ("", document.stamp):
            question = _(
                "{file} was changed by someone else, or another program, since you opened it."
            )
            keep, replace = _("Save under another name"), _("Overwrite their changes")
            answer = prompts.choose(self._window, question.format(file=path), keep, replace)
            if answer is None:
                return False
            ask_name = answer
        if path is None or ask_name:
            path = prompts.file_to_save(
                self._window, document.projection.title, {SUFFIX: _("spectrumpy projection")}
            )
        if path is None:
            return False
        path = path.resolve()
        with prompts.refusals(self._window):
            api.save_projection(document.projection, path)
            if (other := self._workspace.holding(path)) and other is not document:
                other.path = other.saved = None  # Its file now holds another projection.
            document.path, document.saved, document.stamp = path, document.projection, stamp(path)
            self._remember(path)
            self._workspace.changed.emit()
            self.said.emit(_("Saved {file}").format(file=path))
            return True
        return False

    def save_into_spectrum_file(self) -> None:
        if path := save_into_spectrum_file(self._window, self._active.projection):
            self.said.emit(_("Saved {file}. Reproject it in Spectrum.").format(file=path))

    def can_close(self, document: Document) -> bool:
        if not document.is_modified:
            return True
        question = _("Save the changes to “{title}”?").format(title=document.projection.title)
        answer = prompts.choose(self._window, question, _("Save"), _("Don't save"))
        return self.save(document) if answer else answer is not None

    def close(self) -> None:
        if self.can_close(document := self._active):
            self._workspace.close(document)

    def manage(self) -> None:
        editing = Editing(self._window, self._workspace, self._active)
        manager = Manager(self._window, self._active.projection, self._active.path)
        manager.done_with.connect(lambda draft: editing.take(draft, may_ask=False))
        prompts.show(manager)

    def edit(self, editor: Editor, item: Input | None = None) -> None:
        document = self._active
        editing = Editing(self._window, self._workspace, document)
        dialog = EditorDialog(self._window, document.projection, editor, editing.take)
        document.draft = lambda: editing.merged(dialog.draft)
        dialog.finished.connect(lambda: setattr(document, "draft", None))
        ScenarioOffer(dialog, self._add_scenario)
        prompts.show(dialog)
        if item:
            dialog.go_to(item)

    def travel(self, steps: int) -> None:
        self._active.history.move(steps)
        self._workspace.changed.emit()

    def _unused_title(self, wanted: str) -> str:
        titles = (document.projection.title for document in self._workspace.documents)
        return api.distinct_titles([*titles, wanted])[-1]

    def duplicate(self) -> None:
        copy = self._active.projection.copy()
        copy.title = self._unused_title(_("{title} copy").format(title=copy.title))
        self._workspace.add(copy)

    def new_scenario(self) -> None:
        with prompts.refusals(self._window):
            if reason := why_no_scenario(self._active.projection):
                raise InputError(reason)
            dialog = ScenarioDialog(self._window, self._active.projection)
            dialog.made.connect(self._add_scenario)
            prompts.show(dialog)

    def _add_scenario(self, scenario: Projection) -> None:
        scenario.title = self._unused_title(scenario.title)
        self._workspace.add(scenario)
        self.scenario_made.emit()

    def add_twin(self) -> None:
        self._workspace.add(api.without_aids(self._active.projection))

    def export_inputs(self) -> None:
        projection, kinds = self._active.projection, {".xlsx": _("Excel workbook")}
        if path := prompts.file_to_save(self._window, projection.title, kinds):
            self._exports.write(path, exports.export_inputs, to_bytes(projection))

    def import_inputs(self) -> None:
        for path in prompts.files_to_open(self._window, _("Import"), _("Excel workbook"), "*.xlsx"):
            self.open(path)

    def export_results(self) -> None:
        shown = self._workspace.visible()
        if shown and (
            path := prompts.file_to_save(self._window, _("Results"), prompts.table_kinds())
        ):
            contents = [to_bytes(each.projection) for each in shown]
            self._exports.write(path, exports.export_results, contents)
