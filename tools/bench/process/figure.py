"""One measured figure, and the table of them all."""

from dataclasses import dataclass
from typing import Iterable, Optional


@dataclass(frozen=True)
class Figure:
    """With a baseline, the target is on value / baseline; without, on the value itself."""

    work: str
    value: float
    unit: str
    baseline: Optional[tuple[str, float]] = None
    at_least: Optional[float] = None
    at_most: Optional[float] = None

    def line(self) -> str:
        text = f"{self.work:<58}{self.value:>11,.{0 if self.value >= 100 else 2}f} {self.unit}"
        judged = self.value
        if self.baseline:
            name, value = self.baseline
            judged /= value
            text += f"; {judged:.2f} x {name} ({value:,.{0 if value >= 100 else 2}f})"
        if self.at_least is not None:
            text += f"; target {self.at_least:g} or more: {verdict(judged >= self.at_least)}"
        if self.at_most is not None:
            text += f"; target {self.at_most:g} or less: {verdict(judged <= self.at_most)}"
        return text


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"


Figures = Iterable[Figure]
