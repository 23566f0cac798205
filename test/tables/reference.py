"""Writes reference.json: prices of the example tables by a plain FFT, with scipy's beta law. Run from the root."""
import json
import numpy as np
from scipy import optimize, stats

POINTS = 2**22
LEVELS = [2e6, 1e7, 4e7]


def tails(rates_by_cell, step):
    """P(total > each point of the grid)."""
    transform = np.fft.rfft(rates_by_cell) - rates_by_cell.sum()
    return np.cumsum(np.fft.irfft(np.exp(transform))[::-1])[::-1][1:]


def plain():
    _, rate, loss = np.loadtxt("examples/data/events.csv", delimiter=",", skiprows=1).T
    step = 100  # Every loss is a multiple of this, so the grid is exact.
    tail = tails(np.bincount((loss // step).astype(int), rate, POINTS), step)
    return {
        "mean": rate @ loss,
        "survival": [tail[int(x // step)] for x in LEVELS],
        "quantile": step * float(np.argmax(tail <= 0.005)),
        "largest": min(x for x in loss if np.exp(-rate[loss > x].sum()) >= 0.995),
        "layer": rate @ np.clip(loss - 5e6, 0, 1e7),
    }


def uncertain():
    _, rate, mean, sdi, sdc, top = np.loadtxt("examples/data/events-uncertain.csv", delimiter=",", skiprows=1).T
    n = mean * (top - mean) / (sdi + sdc) ** 2 - 1
    a, b = n * mean / top, n * (1 - mean / top)

    def excess(ys):
        """Σ rate·E[(loss − y)+]"""
        total = np.zeros(len(ys))
        for i in range(len(rate)):
            y = ys[ys < top[i] * stats.beta.isf(1e-18, a[i], b[i])]
            above = mean[i] * stats.beta.sf(y / top[i], a[i] + 1, b[i]) - y * stats.beta.sf(y / top[i], a[i], b[i])
            total[: len(y)] += rate[i] * above
        return total

    step = 500
    grid = step * np.arange(POINTS // 2 + 1.0)
    cells = np.zeros(POINTS // 2)
    cells[1:] = np.diff(excess(grid), 2) / step  # This keeps the mean.
    tail = tails(cells, step)
    middles = grid[: len(tail)] + step / 2
    return {
        "mean": rate @ mean,
        "survival": [np.interp(x, middles, tail) for x in LEVELS],
        "quantile": np.interp(-0.005, -tail, middles),
        "largest": optimize.brentq(lambda y: rate @ stats.beta.sf(y / top, a, b) + np.log(0.995), 1e6, 1e9),
        "layer": -np.diff(excess(np.array([5e6, 1.5e7])))[0],
    }


with open("test/tables/reference.json", "w") as file:
    json.dump({"levels": LEVELS, "events.csv": plain(), "events-uncertain.csv": uncertain()}, file, indent=2)
