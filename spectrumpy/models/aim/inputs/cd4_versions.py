"""Rules of the CD4 method that differ between Spectrum's versions. An import sets them."""

from spectrumpy.core.inputs import Choice
from spectrumpy.core.module import Tab
from spectrumpy.core.records import YES_NO
from spectrumpy.models.aim.inputs.methods import CD4
from spectrumpy.text.i18n import N_

TAB = Tab(
    "versions",
    N_("Spectrum's versions"),
    (
        Choice(
            id="art_percent_rule",
            label=N_("A percent on ART is of those in need"),
            help=N_("Desktop Spectrum does the first, and its leapfrog engine the second."),
            options={"year_start": N_("As the year begins"), "each_step": N_("At each moment")},
            default="year_start",
        ),
        Choice(
            id="falling_art_overshoots",
            label=N_("ART goes on rising for half a year before it falls"),
            help=N_(
                "When the adults entered on ART fell, Spectrum 5.56 kept to the previous "
                "year's pace until mid-year."
            ),
            options=YES_NO,
            default="no",
        ),
        Choice(
            id="pmtct_excess_counts",
            label=N_("PMTCT beyond the need lowers transmission"),
            help=N_(
                "From Spectrum 5.74, more women on PMTCT than births to women with HIV means fewer "
                "infants infected by newly infected mothers."
            ),
            options=YES_NO,
            default="yes",
            former_default="no",
        ),
        Choice(
            id="breastfeeding_rules",
            label=N_("Transmission by breastfeeding is as in"),
            help=N_("The earlier rules count some infants twice. Keep them only to match a file."),
            options={
                "6.3": N_("Spectrum 6.3 and later"),
                "6.0": N_("Spectrum 6.0 to 6.2"),
                "5.7": N_("Spectrum 5.7 and 5.8"),
            },
            default="6.3",
        ),
    ),
    applies=CD4,
)
