"""The oysters, their water and our answers, as `cargo bench --bench ours` writes them."""

import json
import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

from arrays import Floats, read_array

# The top of the Mackin scale.
HEAVIEST = 5.0
# Smaller scores and variances are dropped.
NEGLIGIBLE = 1e-6
# An entity that stands for less than this much of an oyster dies outright.
LEAST_COUNT = 1e-6
# Keeps a share of nothing at zero.
TINY = 1e-20

SUMS = (
    "filtering",
    "grown_g",
    "dead",
    "by_predators",
    "by_dermo",
    "by_stress",
    "by_starvation",
    "boxes",
    "boxes_g",
    "boxes_m2",
    "small_g",
)

Value = TypeVar("Value")


class Columns(NamedTuple):
    """The state of every entity, each as [patches, rows]."""

    number: Floats
    tissue_g: Floats
    gonad_g: Floats
    peak_g: Floats
    vigour: Floats
    settled_day: Floats
    infected: Floats
    burden: Floats
    burden_variance: Floats


class Constants(NamedTuple):
    filtration_exponent: float
    knee: float
    mature_g: float
    slowing_per_score: float
    least_condition: float
    ripe_share: float
    exposed_g: float
    adult_rate: float
    spat_rate: float
    spat_g: float
    old_age_rate: float
    old_age_d: float
    per_day: float
    starving_condition: float
    starving_rate: float
    prey_g: float
    least_prey_g: float
    box_g: float
    surface_at_1_g: float
    surface_exponent: float


class Water(NamedTuple, Generic[Value]):
    """The daily rates on one patch, or an array of each for all of them."""

    intake_g: Value
    respiration_g: Value
    to_gonad: Value
    spawns: Value
    rise: Value
    fall: Value
    infection: Value
    lethality: Value
    predation: Value
    stress: Value


@dataclass(frozen=True)
class Answer:
    """The last day's state and sums, on all the patches or on the first few."""

    columns: Columns
    sums: Floats

    @property
    def entities(self) -> int:
        return self.columns.number.size


@dataclass(frozen=True)
class Case:
    days: range
    constants: Constants
    water: list[Water[float]]
    start: Columns
    ours: Answer


def read(folder: Path) -> Case:
    facts = json.loads((folder / "case.json").read_text())
    patches, today = facts["patches"], int(facts["today"])

    def columns(when: str) -> Columns:
        # A tuple has a `count` of its own, so that column goes by another name here.
        names = ["count", *Columns._fields[1:]]
        return Columns(*(read_array(folder / when / f"{name}.f32", patches, facts["rows"]) for name in names))

    return Case(
        days=range(today, today + facts["days"]),
        constants=Constants(*(float(facts["constants"][name]) for name in Constants._fields)),
        water=[Water(*(float(facts["water"][name][patch]) for name in Water._fields)) for patch in range(patches)],
        start=columns("start"),
        ours=Answer(columns("end"), read_array(folder / "sums.f64", patches, len(SUMS))),
    )


def time_days(days: range, entities: int, live: Callable[[float], Floats]) -> tuple[Floats, float]:
    """Lives through the days, and returns the last one's sums and the median one's ns for an entity."""
    times_ns = []
    for today in days:
        began = time.perf_counter_ns()
        sums = live(float(today))
        times_ns.append(time.perf_counter_ns() - began)
    return sums, statistics.median(times_ns) / entities
