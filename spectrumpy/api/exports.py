"""The window's slow files, for a background process. A projection goes to and fro as a file."""

from collections.abc import Sequence
from pathlib import Path

from spectrumpy.api.projections import save_projection
from spectrumpy.api.results import write_results
from spectrumpy.api.shipped_examples import open_example
from spectrumpy.core.module import Progress
from spectrumpy.files import project_file


def export_results(contents: Sequence[bytes], path: Path, progress: Progress) -> None:
    write_results([project_file.from_bytes(each, "") for each in contents], path, excel_csv=True)


def example_as_file(name: str, progress: Progress) -> bytes:
    return project_file.to_bytes(open_example(name))


def export_inputs(content: bytes, path: Path, progress: Progress) -> None:
    save_projection(project_file.from_bytes(content, ""), path)
