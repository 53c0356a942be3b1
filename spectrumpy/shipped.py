"""Where the shipped data lies: inside the package once installed, beside it in a checkout."""

from pathlib import Path


def resource(*parts: str) -> Path:
    """`resource("docs")` is the manual, which a checkout keeps outside resources/."""
    package = Path(__file__).resolve().parent
    if (package / "resources").is_dir():
        return package.joinpath("resources", *parts)
    if parts[:1] == ("docs",):
        return package.parent.joinpath(*parts)
    return package.parent.joinpath("resources", *parts)
