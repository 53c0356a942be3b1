"""The Help menu's texts."""

from PySide6.QtWidgets import QWidget

from spectrumpy import __version__
from spectrumpy.core.i18n import _
from spectrumpy.gui import prompts


def show_first_steps(parent: QWidget) -> None:
    steps = (
        _("File > New projection: pick the years and a country."),
        _(
            "Edit > Epidemiology: type or paste adult prevalence, or read it from an EPP, "
            "CSV or Excel file. The other tabs start from defaults."
        ),
        _(
            "Display: pick an indicator. Right-click it for tables, other charts, sex, age and ranges."
        ),
        _("Duplicate the projection and edit the copy to compare scenarios."),
        _("File > Save projection, and File > Summary report."),
    )
    prompts.tell(
        parent, "\n\n".join(f"{number}. {step}" for number, step in enumerate(steps, start=1))
    )


def show_about(parent: QWidget) -> None:
    text = _(
        "spectrumpy {version}\n\nAn open program, independent of Avenir Health and UNAIDS and not "
        "endorsed by either. Its results are not official estimates.\n\nCountry data are derived from "
        "United Nations, World Population Prospects 2024 and 2022 (CC BY 3.0 IGO)."
    )
    prompts.tell(parent, text.format(version=__version__))
