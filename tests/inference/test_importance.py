"""Newton's method and importance sampling, on densities whose answers are known."""

import os
import subprocess
import sys

import numpy as np
import pytest

from spectrumpy import InputError
from spectrumpy.inference import importance, parallel
from spectrumpy.inference.newton import expansions, find_modes
from tests.support import ROOT


def banana(points):
    """x is N(0, 1), y is N(x², 0.3), and z is N(5, 0.01)."""
    x, y, z = points.T
    return (x**2 + ((y - x**2) / 0.3) ** 2 + ((z - 5) / 0.01) ** 2) / 2


def sampled(cost, wanted=3000, **options):
    modes = find_modes(banana, np.array([[1.0, 2, 5]]), np.ones(3))
    random = np.random.default_rng(1)
    return importance.sample(
        cost, modes, random, is_enough=lambda s: s.effective > wanted, **options
    )


def test_differences_give_the_slope_and_curvature():
    _cost, slope, curvature = expansions(banana, np.array([[1.0, 2, 5]]), 1e-4)
    assert slope[0] == pytest.approx([1 - 2 / 0.09, 1 / 0.09, 0], abs=1e-3)
    wanted = [[1 + 2 / 0.09, -2 / 0.09, 0], [-2 / 0.09, 1 / 0.09, 0], [0, 0, 1e4]]
    assert curvature[0] == pytest.approx(np.array(wanted), abs=0.02)


def test_each_start_reaches_its_own_mode_and_the_best_comes_first():
    def two_wells(points):
        return 10 * (points[:, 0] ** 2 - 1) ** 2 + points[:, 0]

    best, other = find_modes(two_wells, np.array([[3.0], [-0.1]]), np.ones(1), tolerance=1e-8)
    assert (best.point[0], other.point[0]) == pytest.approx((-1.0123, 0.9873), abs=1e-3)
    assert best.has_converged and best.cost < other.cost


def test_a_curved_density_has_its_own_moments():
    found = sampled(banana)
    mean = found.weights @ found.points
    assert mean == pytest.approx([0, 1, 5], abs=0.08)
    assert np.sqrt(found.weights @ (found.points - mean) ** 2) == pytest.approx(
        [1, np.sqrt(2.09), 0.01], rel=0.1
    )


def test_a_wall_is_respected():
    found = sampled(lambda points: np.where(points[:, 0] > 0, banana(points), np.inf))
    assert found.points[:, 0].min() > 0
    assert found.weights @ found.points[:, 0] == pytest.approx(np.sqrt(2 / np.pi), abs=0.04)


def test_a_density_that_is_not_found_has_too_few_effective_draws():
    assert sampled(lambda points: np.full(len(points), np.inf)).effective == 0
    assert sampled(lambda points: banana(points - 40), rounds=2).effective < 10


def test_resampling_repeats_each_draw_by_its_weight():
    places = importance.resampled(np.array([0.5, 0, 0.2, 0.3]), 10, np.random.default_rng(0))
    assert np.bincount(places).tolist() == [5, 0, 2, 3]


def square(number, progress):
    progress(0.5)
    if number < 0:
        raise InputError("negative")
    return number**2, os.getpid()


def test_workers_answer_in_order_and_pass_a_refusal_on(monkeypatch):
    monkeypatch.setattr(parallel, "cores", lambda: 2)
    parts = []
    with parallel.Workers(3) as workers:
        squares, processes = zip(*workers.map(square, [[1], [2], [3]], parts.append), strict=True)
        with pytest.raises(InputError, match="negative"):
            workers.map(square, [[-1]], lambda part: None)
    assert squares == (1, 4, 9) and os.getpid() not in processes
    assert parts == sorted(parts) and parts[-1] == 1


def test_a_script_without_a_main_guard_is_not_run_again(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "from spectrumpy.inference import parallel\n"
        "print('started')\n"
        "parallel.cores = lambda: 2\n"
        "with parallel.Workers(2) as workers:\n"
        "    print(workers.map(getattr, [[3, 'real'], [16, 'real']], lambda part: None)[1])\n"
    )
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, env=environment)
    assert done.stdout.split() == ["started", "16"], done.stderr
