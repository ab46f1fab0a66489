"""Reads a canonical three-panel log with even steps, and counts its outdoor events in numpy."""

import sys

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

Mask = NDArray[np.bool_]
HOUR = 3600

log = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1,
                 dtype=[("time", "S19"), ("values", float, 6)])
seconds = log["time"].astype("datetime64[s]").astype(np.int64)
rh, _, conductance, *currents = np.ascontiguousarray(log["values"].T)
steps_an_hour = HOUR // int(seconds[1] - seconds[0])


def held(condition: Mask, hours: float) -> Mask:
    starts = condition & ~np.r_[False, condition[:-1]]
    since = np.maximum.accumulate(np.where(starts, seconds, 0))
    lasting: Mask = condition & (seconds - since > hours * HOUR)
    return lasting


def peaks(signed: NDArray[np.float64]) -> NDArray[np.intp]:
    current = np.where(np.abs(signed) > 0.01, np.abs(signed), 0)
    radius, day = 3 * steps_an_hour, 24 * steps_an_hour
    highest = sliding_window_view(np.r_[np.full(radius, -1), current], radius).max(axis=1)
    confirmed = current[:-radius]
    maxima = np.flatnonzero((confirmed > highest[:-radius - 1])
                            & (confirmed >= highest[radius + 1:]))
    early, rest = maxima[maxima < day], maxima[maxima >= day]
    thresholds = np.r_[[np.quantile(current[:i + 1], 0.55) for i in early],
                       np.quantile(sliding_window_view(current, day)[rest - day + 1], 0.55, axis=1)]
    return np.extract(current[maxima] > thresholds, maxima)


salty = held(conductance > 50, 0.5)
spell, long_spell = held(rh > 70, 2) & salty, held(rh > 70, 4) & salty
environment = np.count_nonzero(spell[1:] & ~spell[:-1])
print(sum(len(found) + environment + np.count_nonzero(long_spell[found])
          for found in map(peaks, currents)))
