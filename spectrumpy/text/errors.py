"""The one error that is meant for users' eyes."""

from spectrumpy.text.i18n import _


class InputError(ValueError):
    """Bad input. The message names the file, the place and the cause, in the user's language."""


class NotCalculatedError(InputError):
    """A display needs one of its module's long calculations, which has not been run on these inputs."""

    def __init__(self, task_id: str, has_run_before: bool) -> None:
        super().__init__(
            _("The inputs have changed since this was calculated.")
            if has_run_before
            else _("This has not been calculated yet.")
        )
        self.task_id = task_id
