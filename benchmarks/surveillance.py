"""The fit to surveillance data: against EPP, between seeds, on simulated epidemics, and its cost.

pip install -e ".[benchmark]"
OPENBLAS_NUM_THREADS=1 python benchmarks/surveillance.py ../shared/reference [epp] [seeds] [simulated] [speed]
"""

import resource
import sys
from itertools import combinations
from pathlib import Path
from statistics import median
from time import perf_counter, process_time

import numpy as np
import pandas as pd

import spectrumpy
from spectrumpy.inference import parallel
from spectrumpy.models.surveillance.tasks.simulation import simulate

FILES = ("botswana-5.63", "malawi-central-5.87", "dominican-republic-5.56")
MEASURES = ("prevalence", "incidence")
SIMULATED = 80


def fitted(projection: spectrumpy.Projection, seed: int = 1):
    projection.set("surveillance_seed", seed)
    spectrumpy.run_task(projection, "surveillance_fit")
    return projection.results("surveillance").run("surveillance")


def opened(reference: Path, name: str) -> spectrumpy.Projection:
    return spectrumpy.open_projection(reference / "spectrum" / f"{name}.PJNZ")


def judged(run, group: str) -> np.ndarray:
    """From 1990 to the sub-population's last data."""
    years = np.array(run.inputs.years)
    return (years >= 1990) & (years <= max(row["year"] for row in run.rows[group]))


def compare(run, folder: Path) -> None:
    medians = pd.read_csv(folder / "epp-fit.csv").set_index(["region", "year"])
    for group, effective in zip(run.fit.names, run.fit.effective, strict=True):
        kept, line = judged(run, group), f"  {group:20} {run.curve(group)}"
        ours = {measure: run.estimates(measure)[group][:, kept] for measure in MEASURES}
        # Spectrum was given the medians after calibration and turnover, as ours are.
        epp = medians.loc[group].loc[np.array(run.inputs.years)[kept]]
        moved = any(each.get("calibration") for each in run.groups.values())
        prevalence, incidence = (epp[f"{'spt' if moved else 'median'}_{m}_pct"] for m in MEASURES)
        line += f"  prevalence within {np.abs(ours['prevalence'][0] - prevalence).max():.2f} points"
        line += (
            f", incidence {100 * np.abs(ours['incidence'][0] / incidence - 1).mean():.1f}% apart"
        )
        print(f"{line}, {effective:.0f} effective draws")
        if (folder / "epp-bounds.csv").exists():
            bounds = pd.read_csv(folder / "epp-bounds.csv").set_index("year").loc[epp.index]
            for measure, (_median, lower, upper) in ours.items():
                widths = (upper - lower) / (bounds[f"{measure}_upper"] - bounds[f"{measure}_lower"])
                print(
                    f"    band of {measure}: {widths.mean():.2f} times EPP's on average, "
                    f"{widths.min():.2f}-{widths.max():.2f} by year"
                )


def against_epp(reference: Path) -> None:
    for name in FILES:
        projection = opened(reference, name)
        print(name)
        run = fitted(projection)
        compare(run, reference / "epp-fits" / name)
        spectrumpy.run_task(projection, "surveillance_use")
        series = projection.results().series
        gaps = np.abs(series("prevalence", age="15-49") - series("fitted_prevalence"))
        until = run.last_data_year + 1 - projection.years.start
        print(f"  AIM is within {gaps[:until].max():.3f} points of it, and {gaps.max():.3f} later")
    projection = opened(reference, FILES[0])
    projection.set("surveillance_curve", "r-hybrid")
    run = fitted(projection)
    eppasm = pd.read_csv(reference / "epp-fits" / FILES[0] / "eppasm-urban-rhybrid.csv")
    kept = judged(run, "Urban")
    theirs = eppasm.set_index("year").loc[np.array(projection.years)[kept]]
    prevalence, incidence = (run.estimates(measure)["Urban"][0, kept] for measure in MEASURES)
    print(
        "Botswana urban with r-hybrid, against eppasm's model by age and sex: prevalence within "
        f"{np.abs(prevalence - theirs.prevalence_pct).max():.2f} points, incidence "
        f"{100 * np.abs(incidence / theirs.incidence_pct - 1).mean():.1f}% apart"
    )


def between_seeds(reference: Path) -> None:
    """The greatest difference between any two of five seeds, in any year."""
    for name in FILES:
        runs = [fitted(opened(reference, name), seed) for seed in range(1, 6)]
        for at, group in enumerate(runs[0].fit.names):
            kept, line = judged(runs[0], group), f"{name}, {group}:"
            for measure in MEASURES:
                medians = [run.estimates(measure)[group][0, kept] for run in runs]
                gaps = [np.abs(one / other - 1).max() for one, other in combinations(medians, 2)]
                line += f" {measure} {100 * max(gaps):.1f}%,"
            print(
                f"{line} at least {min(run.fit.effective[at] for run in runs):.0f} effective draws"
            )


def with_one_course(projection: spectrumpy.Projection) -> spectrumpy.Projection:
    """AIM with the course of HIV that the fitted model assumes: the same at every age, and with no
    fall in untreated mortality as ART expands."""
    alike = projection.copy()
    for name in ("cd4_at_infection", "cd4_progression", "untreated_mortality", "art_mortality"):
        alike.set(name, projection.get(name)[..., 1:3, :].mean(axis=-2, keepdims=True))
    alike.set("sickest_start_first", "no")
    alike.set("interrupters_recover", "no")
    alike.set("art_risk_weight", 50)
    return alike


def coverage(label: str, blank: spectrumpy.Projection, curve: str, count: int) -> None:
    held = {measure: [] for measure in MEASURES}
    for seed in range(count):
        projection = blank.copy()
        projection.set("surveillance_curve", curve)
        truth = simulate(projection, {"All": 100}, seed)["All"]
        run = fitted(projection)
        for measure in MEASURES if run.fit.has_converged.all() else ():
            _median, lower, upper = run.estimates(measure)["All"]
            true = getattr(truth, measure)
            held[measure].append(((lower <= true) & (true <= upper))[judged(run, "All")])
    print(f"{label}, {curve}: {len(held['prevalence'])} of {count} fits converged")
    for measure, hits in held.items():
        print(
            f"  {measure}: the band held the truth in {100 * np.mean(hits):.1f}% of years, and "
            f"in {100 * np.mean(hits, axis=0)[-1]:.0f}% of last years"
        )


def on_simulated(reference: Path) -> None:
    """Epidemics run in AIM, by age and sex, with sites, routine testing and four surveys to 2020."""
    blank = spectrumpy.new_projection(1970, 2025, country="Zambia", modules=["aim", "surveillance"])
    blank.set("art_percent", np.interp(blank.years, [2003, 2010, 2020], [0, 50, 80]))
    coverage("The same course of HIV", with_one_course(blank), "r-hybrid", SIMULATED)
    coverage("The same course of HIV", with_one_course(blank), "r-spline", SIMULATED // 2)
    coverage("AIM's course by age", blank, "r-hybrid", SIMULATED)


def speed(reference: Path) -> None:
    """Processor time in one process, turn and turn about with leapfrog; then the wait in parallel."""
    from models import leapfrog

    def processor_time(job) -> float:
        start = process_time()
        job()
        return process_time() - start

    for name in FILES:
        projection, start = opened(reference, name), perf_counter()
        fitted(projection)
        print(f"{name}: {perf_counter() - start:.1f} s on {parallel.cores()} cores")
    for who, label in ((resource.RUSAGE_SELF, "main"), (resource.RUSAGE_CHILDREN, "largest other")):
        print(f"Peak memory of the {label} process: {resource.getrusage(who).ru_maxrss >> 10} MB")
    peer = leapfrog(str(reference / "spectrum" / "botswana-6.37-children.PJNZ"))
    parallel.cores = lambda: 1
    for name in FILES:
        projection, runs, peers = opened(reference, name), [], []
        groups = len(projection.get("surveillance_groups"))
        for seed in range(1, 6):
            own = processor_time(lambda: fitted(projection, seed)) / groups  # noqa: B023
            peers.append(median(processor_time(peer) for _ in range(9)))
            runs.append(own / peers[-1])
        print(
            f"{name}: {median(runs):.0f} leapfrog runs of {1000 * median(peers):.0f} ms a "
            f"sub-population, and at most {max(runs):.0f}"
        )


PARTS = {"speed": speed, "epp": against_epp, "seeds": between_seeds, "simulated": on_simulated}

if __name__ == "__main__":
    for part in sys.argv[2:] or PARTS:
        PARTS[part](Path(sys.argv[1]))
