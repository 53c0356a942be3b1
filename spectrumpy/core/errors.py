"""The one error that is meant for users' eyes."""


class InputError(ValueError):
    """Bad input. The message names the file, the place and the cause, in the user's language."""
