"""Write edits into real Spectrum files, and read them with Avenir Health's own importer.

    pip install avenir-spectrum-import-pjnz
    python benchmarks/write_back.py FILE.PJNZ...

The importer opens only files of Spectrum 6.37 and later. The exit code is 1 if it does not find an
edit where it belongs, or finds a change in any other variable.
"""

import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import spectrumpy
from spectrumpy.api.write_back import plan_write_back

YEAR = 2018


class Edit(NamedTuple):
    input_id: str
    index: tuple[int, ...]
    value: float
    #: The importer's name for it, and the figure's place before the year.
    variable: str = ""
    place: tuple[int, ...] = ()


EDITS = (
    Edit("art_number", (0,), 54321.5, "HAARTBySex", (1,)),
    Edit("art_percent", (0,), 0, "HAARTBySexPerNum", (1,)),
    Edit("art_percent", (1,), 61.25, "HAARTBySex", (2,)),
    Edit("art_interruption", (), 7.5, "PercInterrupted"),
    Edit("cd4_threshold", (), 350, "CD4ThreshHoldAdults"),
    Edit("regimen_number", (4,), 432, "ARVRegimen", (1, 6, 0)),
    Edit("children_on_art_percent", (), 0, "ChildARTByAgeGroupPerNum", (2,)),
    Edit("children_on_art_by_age", (1,), 123, "ChildTreatInputs", (4,)),
    Edit("child_eligible_age", (), 36, "AgeHIVChildOnTreatment"),
    Edit("child_cd4_threshold", (3,), 450, "CD4ThreshHold", (0, 3)),
    Edit("knows_status_number", (2,), 45678, "KnowledgeOfStatusInput", (2,)),
    Edit("viral_load_tested", (1,), 2000, "ViralSuppressionInput", (1, 1)),
    Edit("viral_load_suppressed", (1,), 1900, "ViralSuppressionInput", (1, 2)),
    Edit("incidence_adjustment", (), 1),
    Edit("adult_incidence", (), 0.0123, "IncidenceByFit", (0,)),
)
#: What is reset along with the edits.
PARTNERS = "IncidenceOptions", "EPPPrevAdj", "KnowledgeOfStatusInputType", "PopsEligTreat"
#: The importer makes it anew at each reading.
RANDOM = "PJN_LibraryID"


def read(path: Path) -> dict[str, Any]:
    """The importer's variables by their plain names, such as `HAARTBySex`."""
    from Tools.ImportPJNZ.Importer import GB_ImportProjectionFromFile

    variables = GB_ImportProjectionFromFile(str(path))[0]
    return {
        name.strip("<>").removeprefix("AM_").rsplit("_V", 1)[0]: value
        for name, value in variables.items()
    }


def is_same(one: Any, other: Any) -> bool:
    try:
        np.testing.assert_equal(one, other)
    except AssertionError:
        return False
    return True


def faults(original: Path, new: Path) -> list[str]:
    projection = spectrumpy.open_projection(original)
    at = projection.years.index(YEAR)
    for edit in EDITS:
        values = projection.get(edit.input_id).copy()
        values[(*edit.index, at)] = edit.value
        projection.set(edit.input_id, values)
    projection.set("pregnant_eligible", 100 * (np.array(projection.years) >= YEAR))
    plan = plan_write_back(projection, original)
    plan.save(new)

    before, after = read(original), read(new)
    found = list(plan.unwritten)
    for edit in (edit for edit in EDITS if edit.variable):
        figure = np.array(after[edit.variable])[(*edit.place, at)]
        if not np.isclose(figure, edit.value):
            found.append(f"{edit.variable}{edit.place} is {figure}, and not {edit.value}")
    pregnant = after["PopsEligTreat"][1]
    if (pregnant["Eligible"], pregnant["Year"]) != (True, YEAR):
        found.append(f"pregnant women are {pregnant}")
    if after["IncidenceOptions"] or after["EPPPrevAdj"]:
        found.append("the incidence is not direct and unadjusted")
    expected = {RANDOM, *PARTNERS, *(edit.variable for edit in EDITS)}
    others = (name for name in before if name.removesuffix("_Meta") not in expected)
    return found + [f"{name} changed" for name in others if not is_same(before[name], after[name])]


def main(paths: list[Path]) -> int:
    failed = False
    with tempfile.TemporaryDirectory() as folder:
        for path in paths:
            found = faults(path, Path(folder) / "new.PJNZ")
            print(f"{path.name}: {'; '.join(found) or 'every edit read, and nothing else changed'}")
            failed |= bool(found)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main([Path(name) for name in sys.argv[1:]]))
