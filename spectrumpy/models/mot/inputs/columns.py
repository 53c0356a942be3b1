"""The table of risk groups: its columns, and what their blank cells stand for."""

from collections.abc import Callable
from dataclasses import dataclass

from spectrumpy.core.ages import AGES_15_49
from spectrumpy.core.records import Column, Record
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.demography.inputs import MOST_PEOPLE
from spectrumpy.models.mot.equations import MEDICAL, SEXUAL
from spectrumpy.models.mot.inputs.published import BLOOD, GROUPS, BloodRegion
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _

ALL = "all_adults"
#: The group whose default probabilities a group of the user's own takes, by its route.
_LIKE = {
    "sex": "casual",
    "partner": "partners_casual",
    "injecting": "idu",
    "injections": "medical_injections",
    "transfusion": "blood_transfusions",
    "none": "no_risk",
}


def route_of(row: Record) -> str:
    return row.get("route") or (GROUPS[row["group"]].route if row.get("group") in GROUPS else "sex")


def _on(*routes: str) -> Callable[[Record], bool]:
    return lambda row: route_of(row) in routes


_PERCENT, _CONTACT = (0, 100), (*SEXUAL, "injecting")
GROUP = Column(
    id="group",
    label=N_("Group"),
    help=N_(
        "Each adult is in one group, that of their main risk. Type in the last row to add one."
    ),
    options={name: group.label for name, group in GROUPS.items()},
    is_open=True,
    is_required=True,
    headings="riskgroups?|adultriskbehaviou?r|name|групп.*|groupes?.*",
)
SIZE = Column(
    id="size",
    label=N_("Size"),
    unit=N_("people"),
    help=N_("A number or a percent. Left blank, the low-risk group is all the adults who remain."),
    bounds=(0, MOST_PEOPLE),
    decimals=0,
    excludes="percent",
    headings="number.*riskbehaviou?r|number|population|численность",
)
#: What the formula reads besides the size.
BEHAVIOUR = (
    Column(
        id="hiv_prevalence",
        label=N_("HIV prevalence"),
        unit="%",
        help=N_("In this group. Injections and transfusions take that of all adults."),
        bounds=_PERCENT,
        applies=_on(*_CONTACT, "none"),
        headings="prevalenceofhiv|hiv",
    ),
    Column(
        id="sti_prevalence",
        label=N_("STI prevalence"),
        unit="%",
        help=N_("In this group. It raises the risk of those who are exposed to it."),
        bounds=_PERCENT,
        applies=_on("sex", "injecting"),
        headings="prevalenceofstis?|stis?",
    ),
    Column(
        id="partners",
        label=N_("Partners a year"),
        help=N_("Sexual or needle-sharing partners. Each medical injection or transfusion is one."),
        bounds=(0, 10_000),
        applies=_on(*_CONTACT, *MEDICAL),
        headings="numberofpartners.*",
    ),
    Column(
        id="acts_per_partner",
        label=N_("Acts a partner"),
        help=N_("Sex acts, or shared injections, with each partner in a year."),
        bounds=(0, 10_000),
        applies=_on(*_CONTACT),
        headings="numberofacts.*|acts",
    ),
    Column(
        id="protected",
        label=N_("Acts protected"),
        unit="%",
        help=N_(
            "By a condom or a clean needle. For blood: the percent screened, times the test's sensitivity."
        ),
        bounds=_PERCENT,
        applies=_on(*_CONTACT, *MEDICAL),
        headings="percent.*protected",
    ),
    Column(
        id="transmission_with_sti",
        label=N_("Risk an act, with STI"),
        help=N_(
            "The probability, from 0 to 1, that one unprotected act passes HIV on. Blank is the default."
        ),
        bounds=(0, 1),
        decimals=5,
        applies=_on(*SEXUAL),
        headings="withsti",
    ),
    Column(
        id="transmission_no_sti",
        label=N_("Risk an act, no STI"),
        help=N_(
            "The probability, from 0 to 1, that one unprotected act passes HIV on. Blank is the default."
        ),
        bounds=(0, 1),
        decimals=5,
        applies=_on(*_CONTACT, *MEDICAL),
        headings="nosti",
    ),
)
FIGURES = (SIZE, *BEHAVIOUR)
COLUMNS = (
    GROUP,
    SIZE,
    Column(
        id="percent",
        label=N_("Share of adults"),
        unit="%",
        help=SIZE.help,
        bounds=_PERCENT,
        excludes="size",
        headings="percent.*riskbehaviou?r",
    ),
    *BEHAVIOUR,
    Column(
        id="route",
        label=N_("Route"),
        help=N_(
            "How the group is exposed. “Steady partner” counts among partners of high-risk people."
        ),
        options={
            "sex": N_("Sexual"),
            "partner": N_("Steady partner"),
            "injecting": N_("Shared needles"),
            "injections": N_("Medical injections"),
            "transfusion": N_("Transfusion"),
            "none": N_("None"),
        },
    ),
    Column(
        id="exposed_to",
        label=N_("Exposed to"),
        help=N_("The group whose HIV and STI prevalence this group's partners have."),
        options={ALL: N_("All adults")},
        names_from="mot_groups",
        applies=_on(*_CONTACT),
    ),
)


@dataclass(frozen=True)
class Nation:
    """What the groups are checked against. Zero is a figure that was not given."""

    adults: float
    prevalence: float


def nation(inputs: Inputs) -> Nation:
    if inputs.choices["mot_totals"] == "typed":
        return Nation(float(inputs["mot_adults"][0]), float(inputs["mot_prevalence"][0]))
    year = int(inputs["mot_year"][0])
    if year not in inputs.years:
        raise InputError(
            _("Modes of transmission: {year} is outside the projection.").format(year=year)
        )
    assert inputs.others is not None
    run, at = (
        inputs.others.run("demography"),
        (0, inputs.years.index(year), slice(None), AGES_15_49),
    )
    adults = float(run.population[at].sum())
    has_aim = inputs.others.has("aim") and adults > 0
    return Nation(adults, 100 * float(run.plhiv[at].sum()) / adults if has_aim else 0)


def blood_region(inputs: Inputs) -> BloodRegion | None:
    own = (region for region in BLOOD.values() if inputs.country in region.countries.split())
    return BLOOD.get(inputs.choices["mot_blood_region"]) or next(own, None)


def with_defaults(inputs: Inputs) -> list[Record]:
    """Each group with its size as both a number and a percent, and its blank cells' defaults."""
    adults, rows = nation(inputs).adults, inputs.records["mot_groups"]
    blood, names = blood_region(inputs), [row.get("group") for row in rows]

    def size(row: Record) -> float:
        return float(row.get("size", row.get("percent", 0) / 100 * adults))

    counted = sum(size(row) for row in rows if route_of(row) not in MEDICAL)
    whole, filled = adults or counted, []
    for row in rows:
        name, route = row.get("group"), route_of(row)
        known = (
            GROUPS[name] if name in GROUPS and GROUPS[name].route == route else GROUPS[_LIKE[route]]
        )
        partner = (name in GROUPS and GROUPS[name].exposed_to) or name
        cells = {
            "route": route,
            "exposed_to": partner if partner in names else None,
            "transmission_with_sti": known.with_sti,
            "transmission_no_sti": known.no_sti,
            "size": size(row),
        }
        is_blank = "size" not in row and "percent" not in row
        if is_blank and name == "low_risk":
            cells["size"] = max(adults - counted, 0)
        elif is_blank and route == "injections":
            cells["size"] = whole
        elif route in MEDICAL and "percent" in row and "size" not in row:
            cells["size"] = row["percent"] / 100 * whole
        if route == "transfusion":
            cells["partners"] = 1.0
            if blood:
                cells["protected"] = getattr(blood, inputs.choices["mot_screening"])
                cells["size"] = (
                    blood.transfusions_per_1000 / 1000 * whole if is_blank else cells["size"]
                )
        if whole:
            cells["percent"] = 100 * float(cells["size"] or 0) / whole
        filled.append({key: value for key, value in cells.items() if value is not None} | dict(row))
    return list(filled)
