"""The one error that is meant for users' eyes."""


class InputError(ValueError):
    """Bad input. The message names the file, the place and the cause, in the user's language."""


class UnitError(InputError):
    """Figures could be percents or fractions, and only the user can say which."""


class NotCalculatedError(InputError):
    """A display needs one of its module's long calculations, which has not been run on these inputs."""

    def __init__(self, message: str, task_id: str) -> None:
        super().__init__(message)
        self.task_id = task_id
