"""Time our models beside leapfrog, Spectrum's own engine, in one process.

pip install -e ".[benchmark]"
python benchmarks/models.py ../shared/reference/spectrum/botswana-6.37-children.PJNZ

Any of cd4, aim4 and investment after the file chooses those parts.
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
from spectrumpy.api.ranges import estimate_ranges
from spectrumpy.core.results import Results
from spectrumpy.inference.parallel import cores, worker_count
from spectrumpy.models.investment.equations.engine import Trajectory
from spectrumpy.models.investment.equations.treatment import Treatment

TASKS = {
    "optimise": "optimisation at all budgets",
    "least_budget": "the least budget",
    "sample": "sampling to R-hat 1.05",
    "calibrate": "calibration",
}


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


def with_warnings(projection: spectrumpy.Projection) -> list[str]:
    return fresh(projection).warnings


def kenya(method: str) -> spectrumpy.Projection:
    projection = spectrumpy.open_example("kenya")
    projection.set("method", method)
    projection.set_years(1970, 2030)
    return projection


def compare(
    name: str, ours: Callable[[], object], theirs: Callable[[], object], times: int
) -> None:
    """Turn and turn about, so that both meet the same load."""
    pairs = [(seconds(ours), min(seconds(theirs), seconds(theirs))) for _ in range(times)]
    own, peer = map(median, zip(*pairs, strict=True))
    print(
        f"{name:52} {1000 * own:8.1f} ms = {own / peer:6.2f} leapfrog runs of {1000 * peer:.1f} ms"
    )


def compare_long(name: str, ours: Callable[[], object], theirs: Callable[[], object]) -> None:
    """Once, between runs of leapfrog. The time includes starting any processes."""
    before, own = [seconds(theirs) for _ in range(7)], seconds(ours)
    peer = median(before + [seconds(theirs) for _ in range(7)])
    print(f"{name:52} {own:8.1f} s  = {own / peer:6.0f} leapfrog runs of {1000 * peer:.1f} ms")


def investment(peer: Callable[[], object]) -> None:
    projection = spectrumpy.open_example("uzbekistan")
    run = projection.results().run("investment")

    def simulate(batch: int) -> None:
        values = run.data.values(run.positions.repeat(batch, axis=0))
        Trajectory(run.model, values, Treatment.as_entered(values), range(len(run.years)))

    compare("Investment, Uzbekistan to 2030", lambda: simulate(1), peer, 31)
    compare("Investment, a batch of 100", lambda: simulate(100), peer, 15)
    for task, name in TASKS.items():
        compare_long(f"Investment, {name}", partial(spectrumpy.run_task, projection, task), peer)
    found = projection.get("invest_posterior")
    print(f"R-hat {found['r_hat'].max():.3f}, effective size {found['effective_size'].min():.0f}")


def aim4(peer: Callable[[], object]) -> None:
    treated = kenya("aim4")
    by_number = treated.copy()
    by_number.set("adult_art_number", treated.results().series("on_art", age="15+"))
    by_number.set("adult_art_unit", "number")
    by_number.set("art_effect", "added")
    by_number.set("art_reference_year", 2008)
    compare("AIM 4, all programmes", every_indicator(treated), peer, 31)
    compare("AIM 4, ART in numbers (two passes)", every_indicator(by_number), peer, 31)
    compare("AIM 4, 1,000 draws", lambda: estimate_ranges(treated, 1000), peer, 3)


def cd4(path: str, peer: Callable[[], object]) -> None:
    """Warnings and indicators are calculated when they are asked for, so each is timed as well.
    The draws include starting a process for each core."""
    imported, treated = spectrumpy.open_projection(path), kenya("cd4")
    by_prevalence = imported.copy()
    by_prevalence.set("driver", "prevalence")
    scenario = spectrumpy.make_scenario(treated, 2025)
    scenario.set_yearly("art_percent", range(2025, 2031), 50)
    cases = {
        "the same file": imported,
        "the same by prevalence": by_prevalence,
        "Kenya by prevalence with ART": treated,
        "a scenario of Kenya": scenario,
    }
    for name, projection in cases.items():
        compare(f"CD4, {name}, projection alone", partial(fresh, projection), peer, 31)
        compare(f"CD4, {name}, with warnings", partial(with_warnings, projection), peer, 31)
        compare(f"CD4, {name}, every indicator", every_indicator(projection), peer, 31)
    for name in ("the same file", "Kenya by prevalence with ART"):
        compare_long(f"CD4, {name}, 1,000 draws", partial(estimate_ranges, cases[name], 1000), peer)
    print(f"Opening the file: {seconds(lambda: spectrumpy.open_projection(path).results()):.2f} s")


def print_memory() -> None:
    own, worker = (
        resource.getrusage(who).ru_maxrss / 1024
        for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    )
    count = worker_count(cores())
    print(
        f"Peak memory: at most {own + count * worker:.0f} MB, as {own:.0f} with leapfrog's "
        f"and {count} workers of up to {worker:.0f}"
    )


def main(path: str, *chosen: str) -> None:
    peer = leapfrog(path)
    parts = {"cd4": partial(cd4, path), "aim4": aim4, "investment": investment}
    for name in chosen or parts:
        parts[name](peer)
    print_memory()


if __name__ == "__main__":
    main(*sys.argv[1:])
