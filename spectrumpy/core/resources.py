"""Where the shipped data lies: inside the package once installed, beside it in a checkout."""

from pathlib import Path


def resource(*parts: str) -> Path:
    package = Path(__file__).resolve().parents[1]
    installed = package / "resources"
    return (installed if installed.is_dir() else package.parent / "resources").joinpath(*parts)
