"""Autosave, and the offer of what a crashed program left behind.

Each running program has a folder of its own, with a lock that tells whether it still runs. The
user's own files are never written here.
"""

import json
import secrets
import shutil
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from spectrumpy.api.faults import state_folder
from spectrumpy.core.projection import Projection
from spectrumpy.files import project_file
from spectrumpy.files.disk import write_bytes
from spectrumpy.files.project_file import SUFFIX
from spectrumpy.gui import prompts
from spectrumpy.gui.workspace import Document, Workspace
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

SECONDS = 20


def _lock(folder: Path) -> QLockFile | None:
    lock = QLockFile(str(folder / "lock"))
    lock.setStaleLockTime(0)  # Age says nothing: only the end of its process frees it.
    return lock if lock.tryLock(0) else None


class Recovery(QObject):
    said = Signal(str)

    def __init__(self, window: QWidget, workspace: Workspace) -> None:
        super().__init__(window)
        self._window, self._workspace = window, workspace
        self._folder = state_folder() / "recovery" / secrets.token_hex(6)
        self._lock: QLockFile | None = None
        self._written: dict[Document, tuple[Path, Projection]] = {}
        self.timer = QTimer(self, interval=1000 * SECONDS)
        self.timer.timeout.connect(self.save)
        self.timer.start()
        workspace.changed.connect(self._drop_needless)

    def _drop_needless(self) -> None:
        for document in list(self._written):
            if document not in self._workspace.documents or document.latest is document.saved:
                path = self._written.pop(document)[0]
                with suppress(OSError):
                    path.unlink()
                    path.with_suffix(".json").unlink()

    def save(self) -> bool:
        """Keep a copy of all unsaved work, with what stands in an open editor. Returns whether it did."""
        self._drop_needless()
        try:
            for document in self._workspace.documents:
                if document.latest is not document.saved:
                    self._write(document)
        except (InputError, OSError) as error:
            self.said.emit(
                _("Autosave failed, so save your work yourself. {cause}").format(cause=error)
            )
            return False
        return True

    def _write(self, document: Document) -> None:
        fresh = self._folder / f"{secrets.token_hex(4)}{SUFFIX}"
        path, before = self._written.get(document, (fresh, None))
        if before is not (projection := document.latest):
            self._folder.mkdir(parents=True, exist_ok=True)
            self._lock = self._lock or _lock(self._folder)
            about = {"path": str(document.path or ""), "stamp": document.stamp}
            write_bytes(path.with_suffix(".json"), json.dumps(about).encode())
            project_file.save(projection, path)
            self._written[document] = path, projection

    def finish(self) -> None:
        """The program is closing in good order."""
        self.timer.stop()
        if self._lock:
            self._lock.unlock()
        shutil.rmtree(self._folder, ignore_errors=True)

    def offer(self) -> None:
        folders = (each for each in self._folder.parent.glob("*/") if each != self._folder)
        locks = {folder: lock for folder in sorted(folders) if (lock := _lock(folder))}
        found, damaged = {}, set()
        for path in (path for folder in locks for path in sorted(folder.glob(f"*{SUFFIX}"))):
            try:
                found[path] = project_file.load(path)
            except InputError:  # It may be a newer program's, so it is left for that one.
                damaged.add(path.parent)
        is_done = not found or self._ask(found)
        for folder, lock in locks.items():
            lock.unlock()
            if is_done and folder not in damaged:
                shutil.rmtree(folder, ignore_errors=True)
        for path in found if is_done else ():
            with suppress(OSError):
                path.unlink()

    def _ask(self, found: dict[Path, Projection]) -> bool:
        """Returns whether the files are no longer needed. Cancel keeps them for the next start."""
        titles = "\n".join(f"• {projection.title}" for projection in [*found.values()][:20])
        question = _("spectrumpy did not close properly. It kept your unsaved work on:")
        answer = prompts.choose(self._window, f"{question}\n\n{titles}", _("Recover"), _("Discard"))
        for path, projection in found.items() if answer else ():
            document = self._workspace.add(projection)
            with suppress(OSError, ValueError, KeyError, TypeError):
                about = json.loads(path.with_suffix(".json").read_bytes())
                if about["path"] and not self._workspace.holding(Path(about["path"])):
                    document.path, document.stamp = Path(about["path"]), str(about["stamp"])
        return answer is not None and self.save()
