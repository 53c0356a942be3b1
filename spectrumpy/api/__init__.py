"""The jobs that the window, the command line and users' scripts share. docs/api.md names them."""

from spectrumpy.api.projections import (
    FileName,
    import_summary,
    is_import,
    is_workbook,
    new_projection,
    open_projection,
    restore_defaults,
    save_projection,
    without_aids,
)
from spectrumpy.api.reading import (
    READERS,
    TABLE_PATTERNS,
    Reader,
    read_coverage,
    read_prevalence,
    read_programmes,
    read_table,
)
from spectrumpy.api.results import distinct_titles, write_results
from spectrumpy.api.scenarios import make_scenario
from spectrumpy.api.shipped_examples import examples, open_example
from spectrumpy.api.tasks import ranges_of_saved, run_task, task_on_saved

__all__ = [
    "READERS",
    "TABLE_PATTERNS",
    "FileName",
    "Reader",
    "distinct_titles",
    "examples",
    "import_summary",
    "is_import",
    "is_workbook",
    "make_scenario",
    "new_projection",
    "open_example",
    "open_projection",
    "ranges_of_saved",
    "read_coverage",
    "read_prevalence",
    "read_programmes",
    "read_table",
    "restore_defaults",
    "run_task",
    "save_projection",
    "task_on_saved",
    "without_aids",
    "write_results",
]
