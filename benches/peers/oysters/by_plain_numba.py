"""Numba as it is usually written: one loop, with `**`, `if` and the default options."""

import numba
import numpy as np

from arrays import Floats
from oysters.case import HEAVIEST, LEAST_COUNT, NEGLIGIBLE, SUMS, TINY, Answer, Case, Columns, Constants, time_days


@numba.njit
def share_lost(hazard: float) -> float:
    odds = hazard * ((hazard / 6.0 + 0.5) * hazard + 1.0)
    return odds / (odds + 1.0)


@numba.njit
def live(oysters: Columns, c: Constants, water: Floats, today: float) -> Floats:
    numbers, tissue_g, gonad_g, peak_g, vigour, settled_day, infections, burden, burden_variance = oysters
    patches, rows = numbers.shape
    sums = np.zeros((patches, len(SUMS)))
    for p in range(patches):
        intake_g, respiration_g, gonad_share, spawns, rise, fall, infection, lethality, predation, stress = water[p]
        kept = 1.0 - rise - fall
        for i in range(rows):
            number, tissue, gonad, peak = numbers[p, i], tissue_g[p, i], gonad_g[p, i], peak_g[p, i]
            before = infections[p, i]

            # Growth.
            burning = tissue**0.75
            filtering = min(tissue**c.filtration_exponent, burning * c.knee)
            health = 1.0 - before * burden[p, i] * c.slowing_per_score
            gain = filtering * vigour[p, i] * health * intake_g - burning * respiration_g
            if gain > 0.0:
                to_gonad = gain * gonad_share if peak >= c.mature_g else 0.0
            else:
                to_gonad = max(gain, -gonad)
            tissue = max(tissue + (gain - to_gonad), peak * c.least_condition)
            gonad += to_gonad
            if spawns and gonad > (tissue + gonad) * c.ripe_share:
                gonad = 0.0
            sums[p, 0] += number * filtering
            if tissue > peak:
                sums[p, 1] += number * (tissue - peak)
                peak = tissue
            tissue_g[p, i], gonad_g[p, i], peak_g[p, i] = tissue, gonad, peak

            # Dermo.
            mean = burden[p, i] * kept + HEAVIEST * rise
            infected = before + (1.0 - before) * min(peak / c.exposed_g, 1.0) * infection
            old = before / infected if infected > 0.0 else 0.0
            variance = old * (burden_variance[p, i] * kept**2 + (1.0 - old) * mean**2)
            mean *= old
            if mean < NEGLIGIBLE:
                mean = 0.0
            if variance < NEGLIGIBLE:
                variance = 0.0
            dying = 0.0
            if lethality > 0.0:
                dying = infected * share_lost(mean * (mean**2 + 3.0 * variance) * lethality)
                infected = (infected - dying) / (1.0 - dying)
                narrowing = 6.0 * lethality * mean * variance**2
                mean = max(mean - 3.0 * lethality * variance * (mean**2 + variance), 0.0)
                variance = max(variance - narrowing, 0.0)
            infections[p, i], burden[p, i], burden_variance[p, i] = infected, mean, variance

            # Death.
            age = (today - settled_day[p, i]) / c.old_age_d
            background = (c.spat_rate * c.spat_g / (peak + c.spat_g) + c.old_age_rate * age**4 + c.adult_rate) * c.per_day
            predators = predation * c.prey_g * peak / ((peak + c.prey_g) * (peak + c.least_prey_g))
            starvation = c.starving_rate if tissue < peak * c.starving_condition else 0.0
            hazard = background + predators + starvation + stress
            by_others = share_lost(hazard)
            by_dermo = (1.0 - by_others) * dying
            chance = by_others + by_dermo
            left = number - number * chance
            if left < LEAST_COUNT:
                left = 0.0
            numbers[p, i] = left

            dead = number - left
            of_dermo = dead * by_dermo / (chance + TINY)
            per_hazard = (dead - of_dermo) / (hazard + TINY)
            sums[p, 2] += dead
            sums[p, 3] += per_hazard * predators
            sums[p, 4] += of_dermo
            sums[p, 5] += per_hazard * stress
            sums[p, 6] += per_hazard * starvation
            if peak >= c.box_g:
                sums[p, 7] += dead
                sums[p, 8] += dead * peak
                sums[p, 9] += dead * c.surface_at_1_g * peak**c.surface_exponent
            else:
                sums[p, 10] += dead * peak
    return sums


def run(case: Case) -> tuple[Answer, float]:
    oysters, water = Columns(*(column.copy() for column in case.start)), np.array(case.water)
    # A day on no patches compiles the loop.
    live(Columns(*(column[:0] for column in oysters)), case.constants, water, 0.0)
    sums, ns = time_days(case.days, oysters.number.size, lambda today: live(oysters, case.constants, water, today))
    return Answer(oysters, sums), ns
