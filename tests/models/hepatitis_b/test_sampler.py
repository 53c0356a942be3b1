from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, special, stats

import spectrumpy
from spectrumpy.models.hepatitis_b.equations import neighbours, regression, sampler
from spectrumpy.models.hepatitis_b.equations.neighbours import STRUCTURES, Structure
from spectrumpy.models.hepatitis_b.equations.regression import (
    SPREAD_PRIOR,
    STUDY_SPREAD_PRIOR,
    Data,
    expit,
)
from spectrumpy.models.hepatitis_b.inputs import places
from spectrumpy.models.hepatitis_b.tasks.simulation import simulate

#: Three countries in a row.
ROW = np.array([[1.0, -1, 0], [-1, 2, -1], [0, -1, 1]])


def data(countries, tested, positive):
    arrays = np.array(tested, float), np.array(positive, float)
    return Data(np.zeros((len(tested), 1)), np.array(countries), *arrays)


def sample(data, precision, iterations, seed, has_study_effects=False):
    return sampler.sample(data, precision, iterations, seed, has_study_effects=has_study_effects)


def test_one_study_gives_the_beta_posterior():
    """A flat prior on the logit makes it Beta(2, 38), which is far from normal."""
    found = sample(data([0], [40], [2]), ROW, 2000, 1)
    share = expit(found.levels[..., 0])
    assert share.mean() == pytest.approx(2 / 40, rel=0.04)
    assert share.var() == pytest.approx(2 * 38 / (40**2 * 41), rel=0.1)
    assert found.spread.mean() == pytest.approx(SPREAD_PRIOR * np.sqrt(2 / np.pi), rel=0.05)
    assert found.complexity == pytest.approx(1, abs=0.15)
    assert found.dic == pytest.approx(2, abs=0.3)


def test_small_counts_agree_with_numerical_integration():
    found = sample(data([0, 2], [30, 50], [0, 9]), ROW, 3000, 1)
    a, c, spread = np.meshgrid(
        np.arange(-22, 2, 0.05),
        np.arange(-5, 1, 0.05),
        np.arange(0.04, 9, 0.08),
        indexing="ij",
        sparse=True,
    )
    likelihood = (1 - expit(a)) ** 30 * expit(c) ** 9 * (1 - expit(c)) ** 41
    # Two links apart, the ends differ with a variance of twice the spread's square.
    prior = np.exp(-((a - c) ** 2) / (4 * spread**2) - spread**2 / (2 * SPREAD_PRIOR**2)) / spread
    weight = likelihood * prior / (likelihood * prior).sum()
    exact = [(weight * each).sum() for each in (a, (a + c) / 2, c)]
    assert found.levels.mean(axis=(0, 1)) == pytest.approx(exact, rel=0.025)
    assert found.spread.mean() == pytest.approx((weight * spread).sum(), rel=0.04)
    between = (weight * (spread**2 / 2 + ((a + c) / 2 - exact[1]) ** 2)).sum()
    assert found.levels[..., 1].var() == pytest.approx(between, rel=0.12)


def test_study_effects_agree_with_numerical_integration():
    """Four studies of one country, from tiny to huge. Each one's likelihood is integrated over its
    own logit on a grid, and the posterior over the level and the study spread on another."""
    tested, positive = np.array([30, 400, 2000, 20_000]), np.array([0, 60, 90, 1500])
    found = sample(data([1, 1, 1, 1], tested, positive), ROW, 2000, 1, has_study_effects=True)
    logit = np.arange(-12, 2, 0.01)
    level, spread = np.arange(-5.5, -0.5, 0.04), np.arange(0.02, 2.2, 0.04)
    chances = stats.binom.pmf(positive, tested, expit(logit)[:, None])
    chances /= stats.binom.pmf(positive, tested, positive / tested)

    def likelihood(level, spread):
        return (stats.norm.pdf(logit, level[..., None], spread) @ chances * 0.01).prod(axis=-1)

    likelihoods = np.column_stack([likelihood(level, each) for each in spread])
    weight = likelihoods * stats.halfnorm.pdf(spread, scale=STUDY_SPREAD_PRIOR)
    weight /= weight.sum()
    mean_level, mean_spread = level @ weight.sum(axis=1), spread @ weight.sum(axis=0)
    assert found.levels[..., 1].mean() == pytest.approx(mean_level, abs=0.02)
    variance = (level - mean_level) ** 2 @ weight.sum(axis=1)
    assert found.levels[..., 1].var() == pytest.approx(variance, rel=0.1)
    assert found.study_spread.mean() == pytest.approx(mean_spread, rel=0.025)
    mean_deviance = -2 * special.xlogy(weight, likelihoods).sum()
    at_mean = -2 * np.log(likelihood(np.array(mean_level), mean_spread))
    assert found.dic == pytest.approx(2 * mean_deviance - at_mean, abs=0.3)


@pytest.mark.parametrize("spread", [0, 0.5, 1.2])
def test_the_mean_over_studies(spread):
    logits = np.array([[-7, -2, 1.0]])
    exact = integrate.quad_vec(lambda z: expit(logits + spread * z) * stats.norm.pdf(z), -9, 9)[0]
    assert regression.mean_share(logits, np.array([spread])) == pytest.approx(exact, rel=1e-3)


def test_a_study_s_own_interval():
    found = regression.exact_interval(np.array([0, 7, 20.0]), np.full(3, 20.0))
    exact = [tuple(stats.binomtest(count, 20).proportion_ci()) for count in (0, 7, 20)]
    assert pytest.approx(np.array(exact)) == found.T


@pytest.mark.parametrize("positive", [[1, 0], [0, 10**8], [10**8 - 1, 10**8], [10**6, 5 * 10**7]])
@pytest.mark.parametrize("has_study_effects", [False, True])
def test_the_most_extreme_counts_are_sampled(positive, has_study_effects):
    found = sample(data([0, 2], [1e8, 1e8], positive), ROW, 40, 1, has_study_effects)
    assert np.isfinite(found.levels).all() and np.isfinite(found.dic)
    assert np.unique(found.levels[..., 0]).size > 20


def test_the_seed_decides_the_draws():
    one, same, other = (sample(data([0, 1], [90, 80], [9, 3]), ROW, 40, seed) for seed in (1, 1, 2))
    np.testing.assert_array_equal(one.levels, same.levels)
    assert not np.allclose(one.levels, other.levels)


def coverage_of(variation):
    """Of countries with and without studies, which vary as much as real ones."""
    hits = {True: [], False: []}
    for seed in range(5):
        projection = spectrumpy.new_projection(2000, 2030, modules=["hepatitis_b"])
        projection.set("hbv_iterations", 200)
        projection.set("hbv_variation", variation)
        truth = simulate(projection, 300, 80, seed, study_spread=0.5)
        spectrumpy.run_task(projection, "hbv_fit")
        run = projection.results().run("hepatitis_b")
        true = replace(run.estimates, fit=truth).intervals["all"]
        for code in places.index():
            _median, lower, upper = run.estimates.intervals["all"][code]
            hits[code in run.counts].append(lower <= true[code][0] <= upper)
    return np.mean(hits[True]), np.mean(hits[False])


def test_intervals_cover_the_truth_only_with_the_study_effect():
    assert all(0.90 <= share <= 0.98 for share in coverage_of("random_effect"))
    assert coverage_of("binomial")[0] < 0.7


def test_neighbours_by_hand():
    """On the equator at 0, 10, 30 and 100 degrees. The last one's nearest is 0.7 of the span away."""
    positions = np.array([[0, 0, 1], [0, 10, 100], [0, 30, 1], [0, 100, 10]], float)
    weights = neighbours.adjacency(positions, Structure("1:0", "1", "1/d"))
    assert weights[2] == pytest.approx([1 / 0.3, 1 / 0.2, 0, 1 / 0.7])
    assert weights[3] == pytest.approx([0, 0, 1 / 0.7, 0])
    wide = neighbours.adjacency(positions, Structure("1:0", "2", "1/d²"))
    assert wide[3] == pytest.approx([1, 1 / 0.81, 1 / 0.49, 0])
    apart = neighbours.distances(positions, "1:2")[0, 1:] * np.sqrt(5)
    assert apart == pytest.approx([np.hypot(0.1, 2), 0.3, np.hypot(1, 1)])


def test_clusters_that_the_radius_parts_are_joined_by_their_shortest_link():
    positions = np.array([[0, longitude, 1] for longitude in (0, 1, 50, 51)], float)
    weights = neighbours.adjacency(positions, Structure("1:0", "1", "1"))
    assert weights.tolist() == [[0, 1, 0, 0], [1, 0, 1, 0], [0, 1, 0, 1], [0, 0, 1, 0]]
    assert len(set(STRUCTURES)) == 36


def test_a_centre_may_lie_across_the_date_line():
    found = places.centre(np.array([[0, 179], [0, -177]]), np.ones(2))
    assert found == pytest.approx([0, -179])
