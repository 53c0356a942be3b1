"""Hepatitis B on data simulated from its model: speed, interval coverage, and NumPyro beside it.

python benchmarks/hepatitis_b.py [speed] [coverage] [numpyro]
"""

import sys
import time
import tracemalloc

import numpy as np

import spectrumpy
from spectrumpy.inference.diagnostics import effective_size, r_hat
from spectrumpy.models.hepatitis_b.equations import neighbours, sampler
from spectrumpy.models.hepatitis_b.inputs import places
from spectrumpy.models.hepatitis_b.tasks.simulation import simulate


def simulated(studies, countries, seed):
    projection = spectrumpy.new_projection(2000, 2030, modules=["hepatitis_b"])
    return projection, simulate(projection, studies, countries, seed)


def timed(function, *arguments):
    start = time.perf_counter()
    return function(*arguments), time.perf_counter() - start


def speed():
    projection, _truth = simulated(2000, 190, 1)
    for task in "hbv_fit", "hbv_hold_out", "hbv_comparison":
        print(f"{task}: {timed(spectrumpy.run_task, projection, task)[1]:.1f} s")
    mixing = projection.get("hbv_fit")["mixing"]
    print(f"Greatest R-hat {mixing[0].max():.4f}, least effective size {mixing[1].min():.0f}")
    print(f"All estimates: {timed(list, projection.results().module_rows('hepatitis_b'))[1]:.1f} s")
    tracemalloc.start()
    spectrumpy.run_task(projection, "hbv_fit")
    print(f"Most memory allocated in a fit: {tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB")
    tracemalloc.stop()


def coverage(repeats=40):
    hits = {}
    for seed in range(repeats):
        projection, truth = simulated(600, 120, seed)
        projection.set("hbv_iterations", 500)
        spectrumpy.run_task(projection, "hbv_fit")
        run = projection.results().run("hepatitis_b")
        true = truth.prevalence(run.coverage, range(len(places.index())), run.year)
        for age in "0-4", "all":
            for code, at in places.index().items():
                _median, lower, upper = run.estimates.intervals[age][code]
                kind = f"Ages {age}, {'with' if code in run.counts else 'without'} studies"
                hits.setdefault(kind, []).append(lower <= true[age][0, at] <= upper)
        lower, upper = np.percentile(run.estimates.fit.effects, [2.5, 97.5], axis=0)
        hits.setdefault("Effects", []).extend(
            (lower <= truth.effects[0]) & (truth.effects[0] <= upper)
        )
    for kind, found in sorted(hits.items()):
        print(f"{kind}: {100 * np.mean(found):.1f}% of {len(found)}")


def _nuts(data, precision):
    """The same model, written out plainly, with every country's level as a parameter."""
    import jax
    import numpyro
    from numpyro import distributions as d
    from numpyro.infer import MCMC, NUTS

    numpyro.enable_x64()

    def model():
        effects = numpyro.sample("effects", d.Normal(0, sampler.EFFECT_PRIOR).expand([6]))
        spread = numpyro.sample("spread", d.HalfNormal(sampler.SPREAD_PRIOR))
        flat = d.ImproperUniform(d.constraints.real, (), (len(precision),))
        levels = numpyro.sample("levels", flat)
        roughness = levels @ precision @ levels / spread**2
        numpyro.factor("car", -0.5 * roughness - (len(precision) - 1) * jax.numpy.log(spread))
        logits = data.covariates @ effects + levels[data.country]
        tested, positive = data.tested.astype(int), data.positive.astype(int)
        numpyro.sample("positive", d.Binomial(tested, logits=logits), obs=positive)

    def draw(key):
        chain = MCMC(NUTS(model), num_warmup=375, num_samples=1500, progress_bar=False)
        chain.run(key)
        return chain.get_samples()

    keys = jax.random.split(jax.random.PRNGKey(1), sampler.CHAINS)
    compiled = jax.jit(draw).lower(keys[0]).compile()
    chains, seconds = timed(lambda: [jax.block_until_ready(compiled(key)) for key in keys])
    return [
        np.array([c[name] for c in chains]) for name in ("effects", "levels", "spread")
    ], seconds


def numpyro():
    """Both times include the warm-up. NumPyro's leaves out its compilation."""
    for studies, countries in (2000, 190), (100, 40):
        run = simulated(studies, countries, 1)[0].results().run("hepatitis_b")
        precision = neighbours.precision(run.positions([]), run.structure)
        means, errors = [], []
        for name, (parts, seconds) in {
            "spectrumpy": timed(sampler.sample, run.data, precision, 1500, 1),
            "NumPyro": _nuts(run.data, precision),
        }.items():
            draws = np.concatenate([parts[0], parts[1], parts[2][..., None]], axis=-1)
            size = effective_size(draws)
            means.append(draws.mean(axis=(0, 1)))
            errors.append(draws.var(axis=(0, 1)) / size)
            print(
                f"{studies} studies, {name}: {seconds:.1f} s, R-hat {r_hat(draws).max():.3f}, effective "
                f"samples a second: least {size.min() / seconds:.0f}, median {np.median(size) / seconds:.0f}"
            )
        scores = (means[0] - means[1]) / np.sqrt(sum(errors))
        print(
            f"  {len(scores)} differences of means, in Monte Carlo errors: root mean square "
            f"{np.sqrt(np.mean(scores**2)):.2f}, greatest {np.abs(scores).max():.2f}"
        )


if __name__ == "__main__":
    parts = {"speed": speed, "coverage": coverage, "numpyro": numpyro}
    for part in sys.argv[1:] or parts:
        parts[part]()
