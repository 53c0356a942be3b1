"""Project an HIV epidemic and plan the response. The names below are the public API."""

from spectrumpy.api import (
    make_scenario,
    new_projection,
    open_example,
    open_projection,
    read_coverage,
    read_prevalence,
    read_programmes,
    read_table,
    run_task,
    save_projection,
    write_results,
)
from spectrumpy.core.projection import Projection
from spectrumpy.text.errors import InputError

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "Projection",
    "make_scenario",
    "new_projection",
    "open_example",
    "open_projection",
    "read_coverage",
    "read_prevalence",
    "read_programmes",
    "read_table",
    "run_task",
    "save_projection",
    "write_results",
]
