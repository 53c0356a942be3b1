"""Whether MCMC has converged (Gelman et al., Bayesian Data Analysis, 3rd edition, chapter 11).

Draws are [chain, iteration, parameter]. Each chain is split in two, so that a drift shows too.
"""

import numpy as np

from spectrumpy.core.arrays import TINY, Array


def _halves(draws: Array) -> Array:
    half = draws.shape[1] // 2
    return np.concatenate([draws[:, :half], draws[:, half : 2 * half]])


def _variances(chains: Array) -> tuple[Array, Array]:
    """Within the chains, and of the posterior."""
    within, length = chains.var(axis=1, ddof=1).mean(axis=0), chains.shape[1]
    between = chains.mean(axis=1).var(axis=0, ddof=1)
    return within + TINY, within * (length - 1) / length + between + TINY


def r_hat(draws: Array) -> Array:
    within, whole = _variances(_halves(draws))
    return np.minimum(np.sqrt(whole / within), 1000)


def effective_size(draws: Array) -> Array:
    """Autocorrelations are summed in pairs, for as long as the pairs are positive and falling."""
    chains = _halves(draws)
    count, length = chains.shape[:2]
    within, whole = _variances(chains)
    power = sum(
        np.abs(np.fft.rfft(chain - chain.mean(axis=0), 2 * length, axis=0)) ** 2 for chain in chains
    )
    covariance = np.fft.irfft(power, axis=0)[: length // 2 * 2] / (count * length)
    correlation = 1 - (within - covariance) / whole
    pairs = np.minimum.accumulate(np.maximum(correlation[::2] + correlation[1::2], 0))
    return count * length / np.maximum(2 * pairs.sum(axis=0) - 1, 0.5)
