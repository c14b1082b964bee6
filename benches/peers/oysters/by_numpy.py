"""NumPy: whole arrays of float32, with each patch's water broadcast along its rows."""

import numpy as np

from arrays import Floats
from oysters.case import HEAVIEST, LEAST_COUNT, NEGLIGIBLE, TINY, Answer, Case, Columns, Constants, Water, time_days


def power(base: Floats, exponent: float) -> Floats:
    """Faster than `**`, which NumPy vectorises only with AVX-512."""
    result: Floats = np.exp(np.log(base) * exponent)
    return result


def share_lost(hazard: Floats) -> Floats:
    odds = hazard * ((hazard * (1.0 / 6.0) + 0.5) * hazard + 1.0)
    return odds / (odds + 1.0)


def grow(oysters: Columns, c: Constants, water: Water[Floats]) -> list[Floats]:
    tissue, gonad, peak = oysters.tissue_g, oysters.gonad_g, oysters.peak_g
    burning = np.sqrt(tissue)
    burning *= np.sqrt(burning)
    filtering = np.minimum(power(tissue, c.filtration_exponent), burning * c.knee)
    health = oysters.infected * oysters.burden * -c.slowing_per_score + 1.0
    gain = filtering * oysters.vigour * health * water.intake_g - burning * water.respiration_g
    # Multiplying by a mask is faster than `where`, whose branches cannot be predicted.
    to_gonad = np.maximum(gain, 0.0) * water.to_gonad * (peak >= c.mature_g) + np.maximum(np.minimum(gain, 0.0), -gonad)
    gain -= to_gonad
    tissue += gain
    np.maximum(tissue, peak * c.least_condition, out=tissue)
    gonad += to_gonad
    gonad *= (gonad <= (tissue + gonad) * c.ripe_share) | (water.spawns == 0.0)
    grown = np.maximum(tissue - peak, 0.0)
    np.maximum(peak, tissue, out=peak)
    return [np.vecdot(oysters.number, filtering), np.vecdot(oysters.number, grown)]


def sicken(oysters: Columns, c: Constants, water: Water[Floats]) -> None:
    infected, mean, variance = oysters.infected, oysters.burden, oysters.burden_variance
    kept = 1.0 - water.rise - water.fall
    mean *= kept
    mean += HEAVIEST * water.rise
    variance *= kept * kept
    after = infected + (1.0 - infected) * np.minimum(oysters.peak_g, c.exposed_g) * (water.infection / c.exposed_g)
    old = infected / np.maximum(after, np.finfo(np.float32).tiny)
    infected[:] = after
    variance += (1.0 - old) * mean * mean
    variance *= old
    variance *= variance >= NEGLIGIBLE
    mean *= old
    mean *= mean >= NEGLIGIBLE


def lose_to_dermo(oysters: Columns, lethality: Floats) -> Floats:
    infected, mean, variance = oysters.infected, oysters.burden, oysters.burden_variance
    square = mean * mean
    dying = infected * share_lost((variance * 3.0 + square) * mean * lethality)
    infected -= dying
    infected /= 1.0 - dying
    narrowing = mean * variance * variance * (6.0 * lethality)
    np.maximum(mean - (square + variance) * variance * (3.0 * lethality), 0.0, out=mean)
    np.maximum(variance - narrowing, 0.0, out=variance)
    return dying


def die(oysters: Columns, c: Constants, water: Water[Floats], today: float) -> list[Floats]:
    number, peak = oysters.number, oysters.peak_g
    ageing = np.square(np.square((today - oysters.settled_day) / c.old_age_d))
    background = (c.spat_rate * c.spat_g / (peak + c.spat_g) + ageing * c.old_age_rate + c.adult_rate) * c.per_day
    predators = peak * (water.predation * c.prey_g) / ((peak + c.prey_g) * (peak + c.least_prey_g))
    starvation = (oysters.tissue_g < peak * c.starving_condition) * np.float32(c.starving_rate)
    hazard = background + predators + starvation + water.stress
    by_others = share_lost(hazard)
    by_dermo = (1.0 - by_others) * lose_to_dermo(oysters, water.lethality)
    chance = by_others + by_dermo
    left = number - number * chance
    left *= left >= LEAST_COUNT
    dead = number - left
    number[:] = left

    of_dermo = dead * by_dermo / (chance + TINY)
    per_hazard = (dead - of_dermo) / (hazard + TINY)
    boxes = dead * (peak >= c.box_g)
    return [
        dead.sum(axis=1),
        np.vecdot(per_hazard, predators),
        of_dermo.sum(axis=1),
        per_hazard.sum(axis=1) * water.stress[:, 0],
        np.vecdot(per_hazard, starvation),
        boxes.sum(axis=1),
        np.vecdot(boxes, peak),
        np.vecdot(boxes, power(peak, c.surface_exponent)) * c.surface_at_1_g,
        np.vecdot(dead - boxes, peak),
    ]


def run(case: Case) -> tuple[Answer, float]:
    oysters = Columns(*(column.copy() for column in case.start))
    water: Water[Floats] = Water(*np.array(case.water, np.float32).T[:, :, np.newaxis].copy())

    def live(today: float) -> Floats:
        growth = grow(oysters, case.constants, water)
        sicken(oysters, case.constants, water)
        return np.column_stack(growth + die(oysters, case.constants, water, today))

    sums, ns = time_days(case.days, oysters.number.size, live)
    return Answer(oysters, sums), ns
