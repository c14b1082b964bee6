"""Numba tuned by hand: float32 throughout, fast maths, no branches, and three vectorised loops for each patch."""

import math
from typing import Any

import numba
import numpy as np
from numpy import float32 as f32
from numpy import int32 as i32

from arrays import Floats
from oysters.case import HEAVIEST, LEAST_COUNT, NEGLIGIBLE, SUMS, TINY, Answer, Case, Columns, Constants, time_days

tuned = numba.njit(fastmath=True, error_model="numpy")
inlined = numba.njit(fastmath=True, error_model="numpy", forceinline=True)

# A bare literal would widen the arithmetic to float64.
ZERO, HALF, ONE, THREE, SIX = (f32(value) for value in (0.0, 0.5, 1.0, 3.0, 6.0))
SQRT_HALF_BITS = f32(math.sqrt(0.5)).view(i32)


def fitted(function: Any, low: float, high: float, degree: int) -> tuple[f32, ...]:
    """The coefficients, lowest first, of the polynomial that meets a function at the Chebyshev points."""
    series = np.polynomial.Chebyshev.interpolate(function, degree, domain=[low, high])
    return tuple(f32(coefficient) for coefficient in series.convert(kind=np.polynomial.Polynomial).coef)


# Together these give a power to a few parts in a million, with no division.
L0, L1, L2, L3, L4, L5, L6 = fitted(lambda x: np.log2(1.0 + x) / x, math.sqrt(0.5) - 1.0, math.sqrt(2.0) - 1.0, 6)
E0, E1, E2, E3, E4, E5 = fitted(np.exp2, -0.5, 0.5, 5)


@inlined
def power(base: f32, exponent: f32) -> Any:
    shifted = i32(f32(base).view(i32) - SQRT_HALF_BITS)
    x = i32((shifted & 0x7FFFFF) + SQRT_HALF_BITS).view(f32) - ONE
    log2 = f32(i32(shifted >> 23)) + x * (L0 + x * (L1 + x * (L2 + x * (L3 + x * (L4 + x * (L5 + x * L6))))))
    whole = np.rint(log2 * exponent)
    y = log2 * exponent - whole
    fraction = E0 + y * (E1 + y * (E2 + y * (E3 + y * (E4 + y * E5))))
    return i32(f32(fraction).view(i32) + (i32(whole) << 23)).view(f32)


@inlined
def share_lost(hazard: f32) -> f32:
    odds = hazard * ((hazard / SIX + HALF) * hazard + ONE)
    return odds / (odds + ONE)


@tuned
def live(oysters: Columns, c: Constants, water: Floats, today: f32) -> Floats:
    sums = np.zeros((len(oysters.number), len(SUMS)))
    for p in range(len(sums)):
        numbers, tissue_g, gonad_g, peak_g = oysters.number[p], oysters.tissue_g[p], oysters.gonad_g[p], oysters.peak_g[p]
        vigour, settled_day = oysters.vigour[p], oysters.settled_day[p]
        infections, burden, burden_variance = oysters.infected[p], oysters.burden[p], oysters.burden_variance[p]
        intake_g, respiration_g, gonad_share, spawns, rise, fall, infection, lethality, predation, stress = water[p]
        kept = ONE - rise - fall
        # No gonad outweighs the whole body.
        ripe_share = c.ripe_share if spawns else ONE
        all_filtering = grown_g = all_dead = eaten = diseased = all_per_hazard = starved = ZERO
        all_boxes = boxes_g = boxes_surface = small_g = ZERO
        for i in range(len(numbers)):
            number, tissue, gonad, old_peak = numbers[i], tissue_g[i], gonad_g[i], peak_g[i]
            before, mean, appetite = infections[i], burden[i], vigour[i]

            # Growth.
            root = np.sqrt(tissue)
            burning = root * np.sqrt(root)
            filtering = min(power(tissue, c.filtration_exponent), burning * c.knee)
            gain = filtering * appetite * (ONE - before * mean * c.slowing_per_score) * intake_g - burning * respiration_g
            shared = gain * gonad_share if old_peak >= c.mature_g else ZERO
            to_gonad = shared if gain > ZERO else max(gain, -gonad)
            tissue = max(tissue + (gain - to_gonad), old_peak * c.least_condition)
            gonad += to_gonad
            peak = max(old_peak, tissue)
            tissue_g[i], peak_g[i] = tissue, peak
            gonad_g[i] = ZERO if gonad > (tissue + gonad) * ripe_share else gonad
            all_filtering += number * filtering
            grown_g += number * (peak - old_peak)

        for i in range(len(numbers)):
            before, mean, variance, peak = infections[i], burden[i], burden_variance[i], peak_g[i]

            # Dermo.
            mean = mean * kept + f32(HEAVIEST) * rise
            infected = before + (ONE - before) * min(peak / c.exposed_g, ONE) * infection
            old = before / max(infected, f32(TINY))
            variance = old * (variance * (kept * kept) + (ONE - old) * mean * mean)
            mean *= old
            infections[i] = infected
            burden[i] = mean if mean >= f32(NEGLIGIBLE) else ZERO
            burden_variance[i] = variance if variance >= f32(NEGLIGIBLE) else ZERO

        for i in range(len(numbers)):
            number, tissue, peak, settled = numbers[i], tissue_g[i], peak_g[i], settled_day[i]
            infected, mean, variance = infections[i], burden[i], burden_variance[i]

            # Death.
            dying = infected * share_lost(mean * (mean * mean + THREE * variance) * lethality)
            infections[i] = (infected - dying) / (ONE - dying)
            burden[i] = max(mean - THREE * lethality * variance * (mean * mean + variance), ZERO)
            burden_variance[i] = max(variance - SIX * lethality * mean * variance * variance, ZERO)

            age = (today - settled) / c.old_age_d
            ageing = (age * age) * (age * age) * c.old_age_rate
            background = (c.spat_rate * c.spat_g / (peak + c.spat_g) + ageing + c.adult_rate) * c.per_day
            predators = predation * c.prey_g * peak / ((peak + c.prey_g) * (peak + c.least_prey_g))
            starvation = c.starving_rate if tissue < peak * c.starving_condition else ZERO
            hazard = background + predators + starvation + stress
            by_others = share_lost(hazard)
            by_dermo = (ONE - by_others) * dying
            chance = by_others + by_dermo
            left = number - number * chance
            left = left if left >= f32(LEAST_COUNT) else ZERO
            numbers[i] = left

            dead = number - left
            of_dermo = dead * by_dermo / (chance + f32(TINY))
            per_hazard = (dead - of_dermo) / (hazard + f32(TINY))
            boxes = dead if peak >= c.box_g else ZERO
            all_dead += dead
            eaten += per_hazard * predators
            diseased += of_dermo
            all_per_hazard += per_hazard
            starved += per_hazard * starvation
            all_boxes += boxes
            boxes_g += boxes * peak
            boxes_surface += boxes * power(peak, c.surface_exponent)
            small_g += (dead - boxes) * peak
        sums[p, :7] = all_filtering, grown_g, all_dead, eaten, diseased, all_per_hazard * stress, starved
        sums[p, 7:] = all_boxes, boxes_g, boxes_surface * c.surface_at_1_g, small_g
    return sums


def run(case: Case) -> tuple[Answer, float]:
    oysters, water = Columns(*(column.copy() for column in case.start)), np.array(case.water, f32)
    constants = Constants(*np.array(case.constants, f32))
    # A day on no patches compiles the loop.
    live(Columns(*(column[:0] for column in oysters)), constants, water, ZERO)
    if "llvm.sqrt.v" not in live.inspect_llvm(live.signatures[0]):
        raise RuntimeError("Numba did not vectorise the loop on this processor, so its time would flatter ours")
    sums, ns = time_days(case.days, oysters.number.size, lambda today: live(oysters, constants, water, f32(today)))
    return Answer(oysters, sums), ns
