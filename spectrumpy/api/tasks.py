"""Long calculations, here or in a background process."""

from spectrumpy.api.ranges import estimate_ranges
from spectrumpy.core.module import Progress
from spectrumpy.core.projection import Projection
from spectrumpy.core.results import Ranges
from spectrumpy.files import project_file
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _


def ranges_of_saved(content: bytes, draws: int, seed: int, progress: Progress) -> Ranges:
    """`estimate_ranges` for a background process, which is sent the projection as a file."""
    return estimate_ranges(project_file.from_bytes(content, ""), draws, seed, progress)


def task_on_saved(content: bytes, task_id: str, progress: Progress) -> tuple[bytes, list[str]]:
    """Run a task in a background process. Returns the projection as a file, and the inputs set."""
    before = project_file.from_bytes(content, "")
    after = before.copy()
    run_task(after, task_id, progress)
    return project_file.to_bytes(after), sorted(after.changed_inputs(before))


def run_task(projection: Projection, name: str, progress: Progress | None = None) -> None:
    """Run one of the active modules' long calculations, such as a calibration."""
    tasks = {task.id: task for module in projection.active_modules for task in module.tasks}
    if name not in tasks:
        message = _("There is no calculation “{name}”. The calculations are: {known}.")
        raise InputError(message.format(name=name, known=", ".join(tasks) or "–"))
    tasks[name].run(projection, progress or (lambda done, total: None))
