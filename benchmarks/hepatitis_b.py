"""Hepatitis B: speed and interval coverage on simulated studies, NumPyro beside it, and real studies.

python benchmarks/hepatitis_b.py [speed] [coverage] [numpyro] [cross-validation] [children]

The last two read ../shared/reference/hepatitis-b. The tasks are timed by the clock, and the rest by the
processor.
"""

import sys
import time
import tracemalloc
from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np

import spectrumpy
from spectrumpy.inference.diagnostics import effective_size, r_hat
from spectrumpy.models.hepatitis_b.equations import neighbours, regression, sampler
from spectrumpy.models.hepatitis_b.equations.prevalence import interval
from spectrumpy.models.hepatitis_b.inputs import places
from spectrumpy.models.hepatitis_b.inputs.methods import VARIATIONS
from spectrumpy.models.hepatitis_b.tasks.fitting import predict
from spectrumpy.models.hepatitis_b.tasks.simulation import simulate

REFERENCE = Path(__file__).resolve().parents[2] / "shared" / "reference" / "hepatitis-b"


def blank(variation):
    projection = spectrumpy.new_projection(2000, 2030, modules=["hepatitis_b"])
    projection.set("hbv_variation", variation)
    return projection


def simulated(studies, countries, seed, study_spread, variation="random_effect"):
    projection = blank(variation)
    return projection, simulate(projection, studies, countries, seed, study_spread)


def real(variation, *names):
    projection, studies = blank(variation), []
    for name in names:
        spectrumpy.read_table(projection, "hbv_studies", REFERENCE / f"{name}-studies.csv")
        studies += projection.get("hbv_studies")
    projection.set("hbv_studies", studies)
    spectrumpy.read_coverage(projection, REFERENCE / "wuenic-2024.xlsx")
    return projection


def fitted(projection):
    spectrumpy.run_task(projection, "hbv_fit")
    return projection.results().run("hepatitis_b")


def timed(function, *arguments, **options):
    start = time.process_time()
    return function(*arguments, **options), time.process_time() - start


def speed():
    for variation in VARIATIONS:
        projection = simulated(2000, 190, 1, 0.5 * (variation != "binomial"), variation)[0]
        print(variation)
        for task in "hbv_fit", "hbv_hold_out", "hbv_comparison":
            start = time.perf_counter()
            spectrumpy.run_task(projection, task)
            print(f"  {task}: {time.perf_counter() - start:.1f} s")
        r_hats, sizes = projection.get("hbv_fit")["mixing"]
        print(f"  Greatest R-hat {r_hats.max():.4f}, least effective size {sizes.min():.0f}")
        rows = projection.results().module_rows("hepatitis_b")
        print(f"  All estimates: {timed(list, rows)[1]:.1f} s")
        tracemalloc.start()
        spectrumpy.run_task(projection, "hbv_fit")
        print(f"  Most memory in a fit: {tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB")
        tracemalloc.stop()


def _hits(projection, truth):
    """Each kind of figure, and whether an interval of that kind held the truth."""
    projection.set("hbv_iterations", 400)
    run = fitted(projection)
    true = replace(run.estimates, fit=truth).intervals
    for age in "0-4", "all":
        for group, (_median, lower, upper) in run.estimates.intervals[age].items():
            kind = "countries with studies" if group in run.counts else "countries without"
            kind = kind if group in places.index() else "regions and the world"
            yield f"{kind}, ages {age}", lower <= true[age][group][0] <= upper
    _medians, lower, upper = interval(run.estimates.fit.effects)
    for hit in (lower <= truth.effects[0]) & (truth.effects[0] <= upper):
        yield "effects", hit


def coverage():
    cases = [(600, 120, spread, "random_effect", 100) for spread in (0, 0.3, 0.5)]
    cases += [(100, 40, 0.5, "random_effect", 100), (600, 120, 0.5, "binomial", 20)]
    for studies, countries, study_spread, variation, sets in cases:
        hits = defaultdict(list)
        for seed in range(sets):
            for kind, hit in _hits(*simulated(studies, countries, seed, study_spread, variation)):
                hits[kind].append(hit)
        print(f"{variation}, {sets} sets of {studies} studies, study spread {study_spread}")
        for kind, found in sorted(hits.items()):
            print(f"  {kind}: {100 * np.mean(found):.1f}% of {len(found)}")


def cross_validation():
    """Ten folds. A width is the upper bound less the lower, in points of prevalence."""
    for names in ("africa",), ("africa", "gambia"):
        for variation in VARIATIONS:
            run = real(variation, *names).results().run("hepatitis_b")
            random, bounds = np.random.default_rng(1), np.empty((2, len(run.used)))
            folds = random.permutation(len(run.used)) % 10
            for fold in range(10):
                is_held = folds == fold
                bounds[:, is_held] = predict(run, is_held, random, lambda done, total: None)[1:]
            inside, width = run.data.are_within(*bounds), np.median(bounds[1] - bounds[0])
            print(
                f"{' and '.join(names)}, {variation}: {inside.sum()} of {len(inside)} "
                f"({100 * inside.mean():.1f}%), median width {width:.1f}"
            )


def children():
    """WHO's figures for under-fives in 2015 are 1.17% in the Gambia and 3.0% in Africa."""

    def shown(figures):
        return "{:.2f} ({:.2f}-{:.2f})".format(*figures)

    for variation in VARIATIONS:
        projection = real(variation, "africa", "gambia")
        projection.set("hbv_year", 2015)
        run = fitted(projection)
        fit = run.estimates.fit
        print(f"{variation}, {len(run.used)} studies, spread {shown(interval(fit.study_spread))}")
        for name, estimates in ("2015", run.estimates), ("unvaccinated", run.before_vaccination):
            for group in "GMB", "AFR":
                figures, kind = estimates.intervals["0-4"][group], estimates.evidence["0-4"][group]
                print(f"  {group} under five, {name}: {shown(figures)}, {kind.value}")
        for name, figures in zip(regression.EFFECTS, interval(fit.effects).T, strict=True):
            print(f"  {name}: {shown(figures)}")
        print(f"  {Counter(run.estimates.evidence['0-4'][code].name for code in places.index())}")


def _nuts(data, precision, form):
    """The same model, written out plainly, with every country's level as a parameter. `form` is
    "binomial", or how the studies' effects are written: "centred" or "scaled"."""
    import jax
    import numpyro
    from numpyro import distributions as d
    from numpyro.infer import MCMC, NUTS

    numpyro.enable_x64()

    def model():
        effects = numpyro.sample("effects", d.Normal(0, regression.EFFECT_PRIOR).expand([6]))
        spread = numpyro.sample("spread", d.HalfNormal(regression.SPREAD_PRIOR))
        flat = d.ImproperUniform(d.constraints.real, (), (len(precision),))
        levels = numpyro.sample("levels", flat)
        roughness = levels @ precision @ levels / spread**2
        numpyro.factor("car", -0.5 * roughness - (len(precision) - 1) * jax.numpy.log(spread))
        logits = data.covariates @ effects + levels[data.country]
        if form != "binomial":
            tau = numpyro.sample("study_spread", d.HalfNormal(regression.STUDY_SPREAD_PRIOR))
        if form == "centred":
            logits = numpyro.sample("logits", d.Normal(logits, tau))
        elif form == "scaled":
            logits += tau * numpyro.sample("scores", d.Normal().expand(logits.shape))
        tested, positive = data.tested.astype(int), data.positive.astype(int)
        numpyro.sample("positive", d.Binomial(tested, logits=logits), obs=positive)

    def draw(key):
        chain = MCMC(NUTS(model), num_warmup=375, num_samples=1500, progress_bar=False)
        chain.run(key)
        return chain.get_samples()

    keys = jax.random.split(jax.random.PRNGKey(1), sampler.CHAINS)
    compiled = jax.jit(draw).lower(keys[0]).compile()
    chains, seconds = timed(lambda: [jax.block_until_ready(compiled(key)) for key in keys])
    return {name: np.array([chain[name] for chain in chains]) for name in chains[0]}, seconds


def _summary(name, found, seconds, has_study_effects):
    """The posterior means and their squared Monte Carlo errors."""
    spreads = [
        found[each][..., None] for each in ("spread", "study_spread")[: 1 + has_study_effects]
    ]
    draws = np.concatenate([found["effects"], found["levels"], *spreads], axis=-1)
    size = effective_size(draws)
    print(
        f"  {name}: {seconds:.1f} s, R-hat {r_hat(draws).max():.3f}, effective samples a second: "
        f"least {size.min() / seconds:.0f}, median {np.median(size) / seconds:.0f}"
    )
    return draws.mean(axis=(0, 1)), draws.var(axis=(0, 1)) / size


def numpyro():
    """Both times include the warm-up. NumPyro's leaves out its compilation."""
    for studies, countries in (100, 40), (2000, 190):
        for forms in ["centred", "scaled"], ["binomial"]:
            varies = forms != ["binomial"]
            run = simulated(studies, countries, 1, 0.5 * varies)[0].results().run("hepatitis_b")
            precision = neighbours.precision(run.positions([]), run.structure)
            print(f"{studies} studies, {'random effect' if varies else 'binomial'}")
            ours, seconds = timed(
                sampler.sample, run.data, precision, 1500, 1, has_study_effects=varies
            )
            means, errors = _summary("spectrumpy", ours._asdict(), seconds, varies)
            for form in forms:
                theirs = _summary(f"NumPyro, {form}", *_nuts(run.data, precision, form), varies)
                scores = (means - theirs[0]) / np.sqrt(errors + theirs[1])
                print(
                    f"    {len(scores)} differences of means, in Monte Carlo errors: root mean "
                    f"square {np.sqrt(np.mean(scores**2)):.2f}, greatest {np.abs(scores).max():.2f}"
                )


if __name__ == "__main__":
    parts = {
        "speed": speed,
        "coverage": coverage,
        "numpyro": numpyro,
        "cross-validation": cross_validation,
        "children": children,
    }
    for part in sys.argv[1:] or parts:
        parts[part]()
