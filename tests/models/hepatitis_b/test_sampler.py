import numpy as np
import pytest

import spectrumpy
from spectrumpy.models.hepatitis_b.equations import neighbours
from spectrumpy.models.hepatitis_b.equations.neighbours import STRUCTURES, Structure
from spectrumpy.models.hepatitis_b.equations.sampler import SPREAD_PRIOR, Data, expit, sample
from spectrumpy.models.hepatitis_b.inputs import places
from tests import support

#: Three countries in a row.
ROW = np.array([[1.0, -1, 0], [-1, 2, -1], [0, -1, 1]])


def data(countries, tested, positive):
    arrays = np.array(tested, float), np.array(positive, float)
    return Data(np.zeros((len(tested), 1)), np.array(countries), *arrays)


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


def test_the_seed_decides_the_draws():
    one, same, other = (sample(data([0, 1], [90, 80], [9, 3]), ROW, 40, seed) for seed in (1, 1, 2))
    np.testing.assert_array_equal(one.levels, same.levels)
    assert not np.allclose(one.levels, other.levels)


def test_intervals_cover_the_truth_with_and_without_studies():
    hits = {True: [], False: []}
    for seed in range(6):
        projection, truth = support.serosurveys(300, 100, seed, iterations=250)
        spectrumpy.run_task(projection, "hbv_fit")
        run = projection.results().run("hepatitis_b")
        true = truth.prevalence(run.coverage, range(len(places.index())), run.year)["0-4"][0]
        for code, at in places.index().items():
            _median, lower, upper = run.estimates.intervals["0-4"][code]
            hits[code in run.counts].append(lower <= true[at] <= upper)
    assert 0.90 <= np.mean(hits[True]) <= 0.98
    assert 0.90 <= np.mean(hits[False]) <= 0.98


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
    found = neighbours.centre(np.array([[0, 179], [0, -177]]), np.ones(2))
    assert found == pytest.approx([0, -179])
