import numpy as np
import pytest
from scipy import signal, special

from spectrumpy.inference.diagnostics import effective_size, r_hat
from spectrumpy.inference.hamiltonian import Hamiltonian, Target, sample
from spectrumpy.inference.modes import (
    Expansion,
    expansion_by_differences,
    find_mode,
    residuals_and_jacobian,
)
from spectrumpy.inference.parallel import Workers

MEAN, COVARIANCE = np.array([3.0, -20]), np.array([[0.04, 0.9], [0.9, 25]])
PRECISION = np.linalg.inv(COVARIANCE)
NORMAL = Target(
    lambda x: ((x - MEAN) @ PRECISION * (x - MEAN)).sum(axis=1) / 2,
    lambda x: (x - MEAN) @ PRECISION,
)


def drawn(target, starts, **options):
    random, root = np.random.default_rng(1), np.eye(starts.shape[1])
    with Workers(1) as here:
        return sample(target, starts, root, random, here, warm_up=300, iterations=500, **options)


def test_a_normal_s_mode_and_covariance():
    def expand(point):
        return Expansion(NORMAL.cost(point[None])[0], NORMAL.slope(point), PRECISION)

    mode = find_mode(expand, np.zeros(2), tolerance=1e-10)
    assert mode.has_converged and mode.point == pytest.approx(MEAN)
    assert mode.root() @ mode.root().T == pytest.approx(COVARIANCE)
    assert find_mode(expand, MEAN).has_converged


def test_differences_give_a_quadratic_s_slope_and_curvature():
    found = expansion_by_differences(NORMAL.cost, MEAN + 1)
    assert found.slope == pytest.approx(PRECISION.sum(axis=0))
    assert found.curvature == pytest.approx(PRECISION, rel=1e-4)


def test_rosenbrock_s_valley_by_gauss_and_newton():
    def expand(point):
        found, jacobian = residuals_and_jacobian(
            lambda x: np.column_stack([10 * (x[:, 1] - x[:, 0] ** 2), 1 - x[:, 0]]), point
        )
        return Expansion(found @ found / 2, jacobian @ found, jacobian @ jacobian.T)

    start = np.array([-1.2, 1])
    assert find_mode(expand, start, tolerance=1e-9).point == pytest.approx([1, 1], abs=1e-3)
    assert not find_mode(expand, start, rounds=2).has_converged


def test_the_search_steps_back_from_where_there_is_no_density():
    def gamma(x):
        cost = x[0] - 2 * np.log(x[0]) if x[0] > 0 else np.nan
        return Expansion(cost, 1 - 2 / x, 2 / x[None] ** 2)

    assert find_mode(gamma, np.array([9.0]), radius=50, tolerance=1e-9).point == pytest.approx(
        2, 1e-3
    )
    assert not find_mode(gamma, np.array([-1.0])).has_converged


@pytest.mark.parametrize("groups", [1, 2])
def test_a_correlated_normal_from_a_poor_start(groups):
    draws = drawn(NORMAL, np.zeros((8, 2)), groups=groups)
    assert not np.isin(draws[0], draws[4]).any()
    assert draws.shape == (8, 500, 2)
    assert r_hat(draws).max() < 1.01 and effective_size(draws).min() > 1500
    assert draws.mean(axis=(0, 1)) == pytest.approx(MEAN, rel=0.015)
    assert np.cov(np.concatenate(draws).T) == pytest.approx(COVARIANCE, rel=0.08)


def test_a_wrong_surrogate_does_not_bias_and_is_renewed_only_in_the_warm_up():
    wrong = Target(
        lambda x: (x**2).sum(axis=1) / 2,
        lambda x: (x - 1) / 2,
        lambda x: ((x - 1) ** 2).sum(axis=1) / 4,
    )
    renewals = []
    draws = drawn(wrong, np.zeros((24, 1)), retarget=lambda notes: renewals.append(1) or wrong)
    assert (draws.mean(), draws.var()) == pytest.approx((0, 1), abs=0.07)
    assert len(renewals) == 6


def test_a_wall_is_kept_to():
    half = Target(lambda x: np.where(x[:, 0] > 0, x[:, 0] ** 2 / 2, np.inf), lambda x: x)
    draws = drawn(half, np.ones((16, 1)))
    assert draws.min() > 0
    assert draws.mean() == pytest.approx(np.sqrt(2 / np.pi), abs=0.04)


def test_rotation_draws_the_logarithm_of_a_gamma_in_many_dimensions():
    """x = 2 ln(g / 4) for g ~ Gamma(4) is skewed, but near the standard normal."""
    target = Target(
        lambda x: (4 * np.exp(x / 2) - 2 * x).sum(axis=1), lambda x: 2 * np.exp(x / 2) - 2
    )
    moves, points = Hamiltonian(np.random.default_rng(1), is_near_standard=True), np.zeros((4, 50))
    costs, draws = target.cost(points), []
    for at in range(700):
        points, costs = moves.move(target, points, costs, is_tuning=at < 200)
        draws.append(points)
    draws = np.stack(draws[200:], axis=1)
    assert draws.mean() == pytest.approx(2 * (special.digamma(4) - np.log(4)), abs=0.015)
    assert draws.var() == pytest.approx(4 * special.polygamma(1, 4), rel=0.02)
    assert np.median(effective_size(draws)) > 1000


def test_diagnostics_of_an_autoregression():
    """With a correlation of r, a draw is worth (1 - r) / (1 + r) of an independent one."""
    noise = np.random.default_rng(1).standard_normal((4, 5000, 1))
    draws = signal.lfilter([1], [1, -0.6], noise, axis=1)
    assert effective_size(draws) == pytest.approx(20_000 / 4, rel=0.1)
    assert r_hat(draws) < 1.01 < r_hat(draws + np.array([0, 0, 0, 1])[:, None, None])


def test_chains_stop_after_the_first_window_in_which_their_draws_are_enough():
    target = Target(lambda points: (points**2).sum(axis=1) / 2, lambda points: points)
    whole = drawn(target, np.zeros((4, 2)))
    stopped = drawn(target, np.zeros((4, 2)), is_enough=lambda draws: draws.shape[1] > 120)
    assert whole.shape == (4, 500, 2)
    assert np.array_equal(stopped, whole[:, :150])
