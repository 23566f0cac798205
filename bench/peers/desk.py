"""Prices a job of shotnoise by damped FFTs in numpy. It knows the models and queries of bench/desk/jobs.js.

Each line of standard input is a request in JSON. One with a `job` replaces the job. One with a `setting` prices it,
and is answered with the values and the milliseconds that they took. Nothing is checked, and no error is estimated.
"""
import json
import sys
import time
from functools import lru_cache

import numpy as np
from numpy.polynomial import legendre
from scipy.fft import irfft, rfft
from scipy.special import ndtr


@lru_cache(maxsize=4)
def indices_and_tilt(points, damping):
    indices = np.arange(points + 1.0)
    return indices, np.exp(-damping / points * indices[:-1])


@lru_cache
def gauss(nodes):
    """Times in one year, and their weights."""
    x, weights = legendre.leggauss(nodes)
    return (x + 1) / 2, weights / 2


@lru_cache
def exposures(nodes, claim_nodes, decay):
    """For a unit shot at each node, the claims that it adds, shared among the nodes at which claims are discounted."""
    times, weights = gauss(nodes)
    lags = np.outer(1 - times, times)
    masses = np.outer(1 - times, weights) * np.exp(-decay * lags)
    basis = lambda t: legendre.legvander(2 * t - 1, claim_nodes - 1)
    return np.einsum("ij,ijk->ik", masses, basis(times[:, None] + lags)) @ np.linalg.inv(basis(gauss(claim_nodes)[0]))


def excess(severity, x):
    """E[(Y - x)+]"""
    if severity["type"] == "pareto":
        shape, scale = severity["shape"], severity["scale"]
        return scale / (shape - 1) * (1 + x / scale) ** (1 - shape)
    mu, sigma = severity["meanlog"], severity["sdlog"]
    with np.errstate(divide="ignore"):
        z = (mu - np.log(x)) / sigma
    return np.exp(mu + sigma**2 / 2) * ndtr(z + sigma) - x * ndtr(z)


def excess_after(layer, severity, x):
    """The same of what is paid under a layer, at amounts that rise from 0."""
    if layer is None:
        return excess(severity, x)
    retention, limit = layer["retention"], layer["limit"]
    at_bottom, at_top = excess(severity, np.array([retention, retention + limit], float))
    if layer.get("side") == "retained":
        below = np.searchsorted(x, retention)
        return np.concatenate([excess(severity, x[:below]) - (at_bottom - at_top), excess(severity, x[below:] + limit)])
    below = np.searchsorted(x, limit)
    return np.concatenate([excess(severity, retention + x[:below]) - at_top, np.zeros(len(x) - below)])


def payment(layer, amounts):
    if layer is None:
        return amounts
    recovered = np.clip(amounts - layer["retention"], 0, layer["limit"])
    return amounts - recovered if layer.get("side") == "retained" else recovered


class Lattice:
    """Amounts from 0 to a little past `top`. If a `unit` is given, its multiples are among them."""

    def __init__(self, setting, top, unit=None):
        self.setting, self.top, self.points = setting, top, setting["points"]
        self.step = setting["margin"] * top / self.points
        if unit:
            self.step = unit / max(unit // self.step, 1)
        indices, self.tilt = indices_and_tilt(self.points, setting["damping"])
        self.amounts = self.step * indices
        self.used = min(int(top / self.step) + 3, self.points)

    def scatter(self, amounts, weights):
        """Each weight is shared between two neighbours, so that the mean is kept."""
        places = np.minimum(amounts * (1 / self.step), self.points)
        cells = places.astype(np.intp)
        places -= cells
        places *= weights
        whole, upper = (np.bincount(cells, part, self.points + 1) for part in (weights, places))
        whole -= upper
        whole[1:] += upper[:-1]
        return whole[:-1]

    def claim(self, severity, layer, discount):
        """The masses of one claim, and its mean."""
        if severity["type"] == "discrete":
            amounts, weights = severity["values"], severity["weights"]
            if layer is None or layer.get("side") == "retained":
                paid = payment(layer, amounts)
                return self.scatter(paid, weights), paid @ weights
            hits = np.flatnonzero(amounts > layer["retention"])
            paid, weights = payment(layer, amounts[hits]), weights[hits]
            masses = self.scatter(paid, weights)
            masses[0] += 1 - weights.sum()
            return masses, paid @ weights
        excesses = excess_after(layer, severity, self.amounts / discount)
        tails = (excesses[:-1] - excesses[1:]) * (discount / self.step)
        masses = -tails
        masses[0] += 1
        masses[1:] += tails[:-1]
        return masses, discount * excesses[0]

    def claims(self, model, layer=None):
        """The logarithm of the transform of a year's claims, and their mean."""
        arrivals, interest, nodes = model["arrivals"], model.get("interest", 0), self.setting["nodes"]
        times, weights = gauss(nodes if interest else 1)
        masses, means = map(np.array, zip(*(self.claim(model["severity"], layer, v) for v in np.exp(-interest * times))))
        rate = arrivals["rate"]
        if arrivals["type"] == "cox":
            shares = exposures(nodes, len(times), arrivals["kernel"]["rate"]) / arrivals["shots"]["rate"]
            # The matrix is real, so it can act on both parts at once.
            loads = (shares @ (1 - rfft(masses * self.tilt)).view(float)).view(complex)
            rates = rate * gauss(nodes)[1]
            return (rates @ (1 / (1 + loads)).view(float)).view(complex) - rate, rates @ shares @ means
        log = rate * (rfft((weights @ masses) * self.tilt) - 1)
        if arrivals["type"] == "mixedPoisson":
            log = -arrivals["shape"] * np.log(1 - log / arrivals["shape"])
        return log, rate * (weights @ means)

    def law(self, model):
        """The transform of a model, and its mean."""
        kind = model["type"]
        if kind == "stopLoss":
            return self.net_of_stop_loss(model)
        if kind == "portfolio":
            transform, mean = 1, 0
            for part, part_mean in map(self.law, model["parts"]):
                transform, mean = transform * part, mean + part_mean
            return transform, mean
        log, mean = self.claims(model["model"], model) if kind == "excessOfLoss" else self.claims(model)
        return np.exp(log), mean

    def net_of_stop_loss(self, cover):
        gross = Lattice(self.setting, self.top + cover["limit"])
        transform, mean = gross.law(cover["model"])
        masses, amounts = gross.masses(transform), gross.amounts[: gross.used]
        kept = payment(cover, amounts)
        recovered = cover["limit"] - (cover["limit"] - (amounts - kept)) @ masses
        return rfft(self.scatter(kept, masses) * self.tilt), mean - recovered

    def masses(self, transform):
        return irfft(transform, self.points)[: self.used] / self.tilt[: self.used]

    def limited_means(self, cdf, amounts):
        cells = np.minimum((amounts / self.step).astype(np.intp), self.used - 1)
        return amounts - self.step * np.cumsum(cdf)[cells] + (self.amounts[cells + 1] - amounts) * cdf[cells]


def tail_measures(model, queries, setting):
    """The quantiles at some levels and then, if there is a second query, the TVaRs at the same levels."""
    lattice, levels = Lattice(setting, setting["top"]), np.array(queries[0]["at"])
    transform, mean = lattice.law(model)
    cdf = np.cumsum(lattice.masses(transform))
    # A cell's mass lies on both sides of its amount.
    quantiles = np.interp(levels, cdf, lattice.amounts[: lattice.used]) + lattice.step / 2
    if len(queries) == 1:
        return quantiles
    return np.concatenate([quantiles, quantiles + (mean - lattice.limited_means(cdf, quantiles)) / (1 - levels)])


def tower(model, queries, setting):
    price = 0
    for layer in queries[0]["layers"]:
        limit, rates = layer["limit"], layer["reinstatements"]
        covers = limit * np.arange(len(rates) + 2.0)
        lattice = Lattice(setting, covers[-1], unit=limit)
        cdf = np.cumsum(lattice.masses(np.exp(lattice.claims(model, layer)[0])))
        paid = lattice.limited_means(cdf, covers)
        price += paid[-1] * limit / (limit + np.diff(paid[:-1]) @ rates)
    return [price]


def bond(model, queries, setting):
    """With evenly spaced payments. The principal that is left is a sum over frequencies, so no date needs an FFT."""
    terms = queries[0]
    low, high, times = terms["attachment"], terms["exhaustion"], terms["paymentTimes"]
    lattice = Lattice(setting, high)
    payoff = rfft(np.clip((high - lattice.amounts[:-1]) / (high - low), 0, 1) / lattice.tilt).conj() / lattice.points
    payoff[1:-1] *= 2
    period = np.exp(times[0] * lattice.claims(model)[0])
    left = []
    for _ in times:
        payoff *= period
        left.append(payoff.real.sum())
    return [terms["coupon"] * sum(left) + left[-1]]


PRICERS = {"quantile": tail_measures, "priceTower": tower, "priceCatBond": bond}


def as_arrays(node):
    return {key: np.array(value, float) if key in ("values", "weights") else value for key, value in node.items()}


def serve():
    for line in sys.stdin:
        request, reply = json.loads(line, object_hook=as_arrays), {}
        if "job" in request:
            model, queries = request["job"]["model"], request["job"]["queries"]
        if "setting" in request:
            started = time.perf_counter()
            values = PRICERS[queries[0]["type"]](model, queries, request["setting"])
            reply = {"milliseconds": 1000 * (time.perf_counter() - started), "values": [float(v) for v in values]}
        print(json.dumps(reply), flush=True)


serve()
