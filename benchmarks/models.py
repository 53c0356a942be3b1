"""Time our models beside leapfrog, Spectrum's own engine, in one process.

pip install -e ".[benchmark]"
python benchmarks/models.py ../shared/reference/spectrum/botswana-6.37-children.PJNZ
"""

import resource
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from statistics import median
from time import perf_counter

import numpy as np

import spectrumpy
from spectrumpy.core.ranges import estimate_ranges
from spectrumpy.core.results import Results
from spectrumpy.models.investment.equations.engine import Trajectory
from spectrumpy.models.investment.equations.treatment import Treatment


def seconds(job: Callable[[], object]) -> float:
    start = perf_counter()
    job()
    return perf_counter() - start


def leapfrog(path: str) -> Callable[[], object]:
    from leapfrog_py import get_leapfrog_ss, run_model
    from SpectrumCommon.Util.LeapfrogDataMapping import modvars_to_leapfrog
    from Tools.ImportPJNZ.Importer import GB_ImportProjectionFromFile

    variables = GB_ImportProjectionFromFile(path)[0]
    for name, value in variables.items():
        if isinstance(value, list):
            with suppress(TypeError, ValueError):
                variables[name] = np.array(value, dtype=float)
    parameters = modvars_to_leapfrog(variables, get_leapfrog_ss("Spectrum"))
    return lambda: run_model(parameters, "Spectrum", range(1970, 2031))


def fresh(projection: spectrumpy.Projection) -> Results:
    projection.forget_results()
    return projection.results()


def every_indicator(projection: spectrumpy.Projection) -> Callable[[], object]:
    return lambda: list(fresh(projection).all_series())


def compare(
    name: str, ours: Callable[[], object], theirs: Callable[[], object], times: int
) -> None:
    """Turn and turn about, so that both meet the same load."""
    pairs = [(seconds(ours), min(seconds(theirs), seconds(theirs))) for _ in range(times)]
    own, peer = map(median, zip(*pairs, strict=True))
    print(
        f"{name:44} {1000 * own:8.1f} ms = {own / peer:6.2f} leapfrog runs of {1000 * peer:.1f} ms"
    )


def investment(peer: Callable[[], object]) -> None:
    projection = spectrumpy.open_example("uzbekistan")
    run = projection.results().run("investment")

    def simulate(batch: int) -> None:
        values = run.data.values(run.positions.repeat(batch, axis=0))
        Trajectory(run.model, values, Treatment.as_entered(values), range(len(run.years)))

    compare("Investment, Uzbekistan to 2030", lambda: simulate(1), peer, 31)
    compare("Investment, a batch of 100", lambda: simulate(100), peer, 15)
    for task in ("calibrate", "optimise", "least_budget", "sample"):
        print(f"{task}: {seconds(partial(spectrumpy.run_task, projection, task)):.1f} s")
    found = projection.get("invest_posterior")
    print(f"R-hat {found['r_hat'].max():.3f}, effective size {found['effective_size'].min():.0f}")


def main(path: str) -> None:
    peer = leapfrog(path)
    investment(peer)
    treated = spectrumpy.open_example("kenya")
    treated.set("method", "aim4")
    treated.set_years(1970, 2030)
    by_number = treated.copy()
    by_number.set("adult_art_number", treated.results().series("on_art", age="15+"))
    by_number.set("adult_art_unit", "number")
    by_number.set("art_effect", "added")
    by_number.set("art_reference_year", 2008)
    compare("AIM 4, all programmes", every_indicator(treated), peer, 31)
    compare("AIM 4, ART in numbers (two passes)", every_indicator(by_number), peer, 31)
    compare("AIM 4, 1,000 draws", lambda: estimate_ranges(treated, 1000), peer, 3)
    imported = spectrumpy.open_projection(path)
    compare("CD4, the same file, projection alone", lambda: fresh(imported), peer, 31)
    compare("CD4, the same file, every indicator", every_indicator(imported), peer, 31)
    compare("CD4, the same file, 1,000 draws", lambda: estimate_ranges(imported, 1000), peer, 1)
    treated.set("method", "cd4")
    compare("CD4 by prevalence with ART, projection alone", lambda: fresh(treated), peer, 31)
    compare("CD4 by prevalence with ART, every indicator", every_indicator(treated), peer, 31)
    compare(
        "CD4 by prevalence with ART, 1,000 draws", lambda: estimate_ranges(treated, 1000), peer, 1
    )
    print(f"Opening the file: {seconds(lambda: spectrumpy.open_projection(path).results()):.2f} s")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"Peak memory, with leapfrog's: {peak:.0f} MB")


if __name__ == "__main__":
    main(sys.argv[1])
