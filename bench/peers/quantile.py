"""The 0.999 quantile of Poisson(100)-lognormal(0, 2) by a damped FFT, with a grid tuned by hand for this one case.

For each line on stdin, prints the value and the milliseconds that it took.
"""
import sys
import time

import numpy as np
from scipy.special import ndtr

POINTS, STEP, DAMPING = 2**14, 0.5, 20


def quantile(rate, sdlog, level):
    edges = STEP * np.arange(1, POINTS + 1)
    z = np.log(edges) / sdlog
    # Each mass is shared between two grid points so that the mean is kept, which needs the limited means.
    limited = np.exp(sdlog**2 / 2) * ndtr(z - sdlog) + edges * ndtr(-z)
    masses = -np.diff(np.diff(limited, prepend=0) / STEP, prepend=1)
    tilt = np.exp(-DAMPING / POINTS * np.arange(POINTS))
    cdf = np.cumsum(np.fft.irfft(np.exp(rate * (np.fft.rfft(masses * tilt) - 1))) / tilt)
    above = np.argmax(cdf >= level)
    return STEP * (above + 0.5 - (cdf[above] - level) / (cdf[above] - cdf[above - 1]))


for _ in sys.stdin:
    started = time.perf_counter()
    value = quantile(100, 2, 0.999)
    print(value, 1000 * (time.perf_counter() - started), flush=True)
