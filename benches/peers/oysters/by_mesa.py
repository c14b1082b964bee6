"""Mesa: one agent for each entity, in plain Python."""

import mesa
import numpy as np

from arrays import Floats
from oysters.case import HEAVIEST, LEAST_COUNT, NEGLIGIBLE, SUMS, TINY, Answer, Case, Columns, Constants, Water, time_days

# Mesa runs on the first patches only, which hold about this many entities.
ENTITIES = 100_000


class Patch:
    """A patch's water, and the day's sums over its oysters."""

    def __init__(self, water: Water[float]) -> None:
        self.water = water
        self.clear()

    def clear(self) -> None:
        self.filtering = self.grown_g = self.dead = 0.0
        self.by_predators = self.by_dermo = self.by_stress = self.by_starvation = 0.0
        self.boxes = self.boxes_g = self.boxes_m2 = self.small_g = 0.0


def share_lost(hazard: float) -> float:
    odds = hazard * ((hazard / 6.0 + 0.5) * hazard + 1.0)
    return odds / (odds + 1.0)


class Oyster(mesa.Agent):
    def __init__(self, model: "Bay", patch: Patch, state: list[float]) -> None:
        super().__init__(model)
        self.patch = patch
        self.number, self.tissue_g, self.gonad_g, self.peak_g, self.vigour, self.settled_day = state[:6]
        self.infected, self.burden, self.burden_variance = state[6:]

    def step(self, c: Constants, today: float) -> None:
        patch = self.patch
        self.grow(c, patch, patch.water)
        self.sicken(c, patch.water)
        self.die(c, patch, patch.water, today)

    def grow(self, c: Constants, patch: Patch, water: Water[float]) -> None:
        tissue, gonad, peak = self.tissue_g, self.gonad_g, self.peak_g
        burning = tissue**0.75
        filtering = min(tissue**c.filtration_exponent, burning * c.knee)
        health = 1.0 - self.infected * self.burden * c.slowing_per_score
        gain = filtering * self.vigour * health * water.intake_g - burning * water.respiration_g
        if gain > 0.0:
            to_gonad = gain * water.to_gonad if peak >= c.mature_g else 0.0
        else:
            to_gonad = max(gain, -gonad)
        tissue = max(tissue + (gain - to_gonad), peak * c.least_condition)
        gonad += to_gonad
        if water.spawns and gonad > (tissue + gonad) * c.ripe_share:
            gonad = 0.0
        self.tissue_g, self.gonad_g = tissue, gonad
        patch.filtering += self.number * filtering
        if tissue > peak:
            self.peak_g = tissue
            patch.grown_g += self.number * (tissue - peak)

    def sicken(self, c: Constants, water: Water[float]) -> None:
        kept = 1.0 - water.rise - water.fall
        mean = self.burden * kept + HEAVIEST * water.rise
        before = self.infected
        self.infected = after = before + (1.0 - before) * min(self.peak_g / c.exposed_g, 1.0) * water.infection
        old = before / after if after > 0.0 else 0.0
        variance = old * (self.burden_variance * kept * kept + (1.0 - old) * mean * mean)
        mean *= old
        self.burden = mean if mean >= NEGLIGIBLE else 0.0
        self.burden_variance = variance if variance >= NEGLIGIBLE else 0.0

    def lose_to_dermo(self, lethality: float) -> float:
        mean, variance = self.burden, self.burden_variance
        dying = self.infected * share_lost(mean * (mean * mean + 3.0 * variance) * lethality)
        self.infected = (self.infected - dying) / (1.0 - dying)
        self.burden = max(mean - 3.0 * lethality * variance * (mean * mean + variance), 0.0)
        self.burden_variance = max(variance - 6.0 * lethality * mean * variance * variance, 0.0)
        return dying

    def die(self, c: Constants, patch: Patch, water: Water[float], today: float) -> None:
        number, peak = self.number, self.peak_g
        age = (today - self.settled_day) / c.old_age_d
        background = (c.spat_rate * c.spat_g / (peak + c.spat_g) + c.old_age_rate * age**4 + c.adult_rate) * c.per_day
        predators = water.predation * c.prey_g * peak / ((peak + c.prey_g) * (peak + c.least_prey_g))
        starvation = c.starving_rate if self.tissue_g < peak * c.starving_condition else 0.0
        hazard = background + predators + starvation + water.stress
        by_others = share_lost(hazard)
        by_dermo = (1.0 - by_others) * self.lose_to_dermo(water.lethality) if water.lethality else 0.0
        chance = by_others + by_dermo
        left = number - number * chance
        self.number = left if left >= LEAST_COUNT else 0.0

        dead = number - self.number
        of_dermo = dead * by_dermo / (chance + TINY)
        per_hazard = (dead - of_dermo) / (hazard + TINY)
        patch.dead += dead
        patch.by_predators += per_hazard * predators
        patch.by_dermo += of_dermo
        patch.by_stress += per_hazard * water.stress
        patch.by_starvation += per_hazard * starvation
        if peak >= c.box_g:
            patch.boxes += dead
            patch.boxes_g += dead * peak
            patch.boxes_m2 += dead * c.surface_at_1_g * peak**c.surface_exponent
        else:
            patch.small_g += dead * peak


class Bay(mesa.Model):
    def __init__(self, case: Case, patches: int) -> None:
        super().__init__()
        self.constants = case.constants
        self.patches = [Patch(water) for water in case.water[:patches]]
        for index, patch in enumerate(self.patches):
            for state in np.column_stack([column[index] for column in case.start]).tolist():
                Oyster(self, patch, state)

    def live(self, today: float) -> Floats:
        for patch in self.patches:
            patch.clear()
        self.agents.do("step", self.constants, today)
        return np.array([[getattr(patch, name) for name in SUMS] for patch in self.patches])


def run(case: Case) -> tuple[Answer, float]:
    rows = case.start.number.shape[1]
    bay = Bay(case, patches=max(round(ENTITIES / rows), 1))
    sums, ns = time_days(case.days, len(bay.agents), bay.live)
    return Answer(Columns(*(np.reshape(bay.agents.get(name), (-1, rows)) for name in Columns._fields)), sums), ns
