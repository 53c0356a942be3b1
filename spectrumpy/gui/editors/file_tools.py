"""The buttons of an editor that read and write files."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from spectrumpy import api
from spectrumpy.core.module import Module, Tab
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Records
from spectrumpy.files.records import propose_records
from spectrumpy.files.tables.proposal import Reader, Source, read_with
from spectrumpy.files.workbook.reader import read_template
from spectrumpy.files.workbook.writer import write_workbook
from spectrumpy.gui import prompts
from spectrumpy.gui.editors.importer import ImportDialog
from spectrumpy.gui.waiting import wait_for
from spectrumpy.text.i18n import _

#: Each button's text, to what it does and its tip.
Buttons = dict[str, tuple[Callable[[], object], str]]
#: It changes a draft, and returns notices.
Change = Callable[[Projection], list[str] | None]


class FileTools:
    def __init__(
        self, parent: QWidget, is_ready: Callable[[], bool], alter: Callable[[Change], None]
    ) -> None:
        """`is_ready` finishes any typing. `alter` makes a change as one step of Undo."""
        self._parent, self._is_ready, self._alter = parent, is_ready, alter

    def buttons(self, tab: Tab, template: Module | None) -> Buttons:
        found: Buttons = {
            _(reader.label): (partial(self._read, reader), _(reader.help))
            for reader in api.READERS.get(tab.id, ())
        }
        for item in tab.inputs:
            has_own_reader = item.id == "surveillance_data"
            if isinstance(item, Records) and item.fixed_rows is None and not has_own_reader:
                found[_("Import…")] = partial(self._import, item), _("From a CSV or Excel table.")
        if template:
            write, read = (
                partial(job, template) for job in (self._write_template, self._read_template)
            )
            found[_("Write template…")] = write, _("An Excel workbook to fill in.")
            found[_("Read template…")] = read, _("Replace all of this module's inputs.")
        return found

    def _chosen(self, kind: str, patterns: str = api.TABLE_PATTERNS) -> list[Path]:
        return (
            prompts.files_to_open(self._parent, _("Import"), kind, patterns)
            if self._is_ready()
            else []
        )

    def _apply(self, change: Change) -> None:
        self._alter(lambda draft: wait_for(partial(change, draft)))

    def _read(self, reader: api.Reader) -> None:
        for path in self._chosen(_(reader.kind), reader.patterns):
            with prompts.refusals(self._parent):
                if (
                    path.suffix.lower() == ".spt"
                ):  # EPP's own format, which leaves nothing to settle.
                    self._apply(partial(read_with, reader.propose, path, answers={}))
                else:
                    self._propose(path, reader.propose)

    def _import(self, item: Records) -> None:
        replacing, adding = (
            partial(propose_records, item=item, keep=keep) for keep in (False, True)
        )
        for path in self._chosen(_("Table")):
            with prompts.refusals(self._parent):
                self._propose(path, replacing, adding)

    def _propose(self, path: Path, reader: Reader, adding: Reader | None = None) -> None:
        drafts: list[Projection] = []
        self._alter(drafts.append)
        source = wait_for(partial(Source, path))
        wait_for(source.require_cells)
        prompts.show(ImportDialog(self._parent, source, reader, drafts[0], self._alter, adding))

    def _write_template(self, module: Module) -> None:
        def write(draft: Projection) -> list[str]:
            assert path is not None
            write_workbook(draft, path, module)
            return [_("Saved {file}").format(file=path)]

        kinds = {".xlsx": _("Excel workbook")}
        if self._is_ready() and (
            path := prompts.file_to_save(self._parent, _(module.label), kinds)
        ):
            with prompts.refusals(self._parent):
                self._apply(write)

    def _read_template(self, module: Module) -> None:
        for path in self._chosen(_("Excel workbook"), "*.xlsx"):
            with prompts.refusals(self._parent):
                self._apply(partial(read_template, path=path, module=module))
