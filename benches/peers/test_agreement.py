"""The checks pass equal answers and refuse wrong ones, and a refused peer gets no ratio."""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

sys.path.insert(0, str(Path(__file__).parent))

import table
from arrays import Floats
from larvae import agreement as larval_agreement
from larvae import case as larvae
from measurement import Measurement
from oysters import agreement as oyster_agreement
from oysters import case as oysters
from roster import PEERS

PATCHES, ROWS, PARTICLES = 4, 1000, 100


def oyster_answer(patches: int = PATCHES) -> oysters.Answer:
    random = np.random.default_rng(1)
    columns = random.uniform(1.0, 2.0, (len(oysters.Columns._fields), PATCHES, ROWS))
    sums = random.uniform(1.0, 2.0, (PATCHES, len(oysters.SUMS)))
    sums[:, oysters.SUMS.index("by_starvation")] = 0.0
    return oysters.Answer(oysters.Columns(*columns[:, :patches]), sums[:patches])


def oysters_agree(answer: oysters.Answer) -> bool:
    ours = oyster_answer()
    constants = oysters.Constants(*[0.0] * len(oysters.Constants._fields))
    return oyster_agreement.check(oysters.Case(range(1), constants, [], ours.columns, ours), answer)[0]


@pytest.mark.parametrize("patches", [PATCHES, 1])
def test_equal_oysters_agree_on_the_patches_that_were_run(patches: int) -> None:
    assert oysters_agree(oyster_answer(patches))


@pytest.mark.parametrize("column", range(len(oysters.Columns._fields)))
@pytest.mark.parametrize(("entities", "agrees"), [(3, True), (5, False)])
def test_one_oyster_in_a_thousand_may_differ_in_a_column(column: int, entities: int, agrees: bool) -> None:
    answer = oyster_answer()
    answer.columns[column][0, :entities] *= 1.01
    assert oysters_agree(answer) == agrees


@pytest.mark.parametrize("value", [100.0, np.inf, np.nan])
def test_one_wild_oyster_is_refused(value: float) -> None:
    answer = oyster_answer()
    answer.columns.tissue_g[0, 0] = value
    assert not oysters_agree(answer)


@pytest.mark.parametrize("index", range(len(oysters.SUMS)))
def test_a_wrong_sum_is_refused(index: int) -> None:
    answer = oyster_answer()
    answer.sums[:, index] += 0.004
    assert not oysters_agree(answer)


def larval_case() -> larvae.Case:
    """Every particle moves 5 km."""
    empty, start_m = np.empty(0), np.zeros((PARTICLES, 2))
    current = larvae.Current(empty, empty, empty, empty, empty, np.empty(0, bool))
    ours = larvae.Answer(start_m + [3000.0, 4000.0])
    return larvae.Case(current, (0.0, 0.0), 3600.0, 24, start_m, ours, np.zeros(PARTICLES, bool))


def larvae_agree(case: larvae.Case, end_m: Floats) -> bool:
    return larval_agreement.check(case, larvae.Answer(end_m))[0]


@pytest.mark.parametrize(("gap_m", "agrees"), [(0.0, True), (490.0, True), (510.0, False), (np.nan, False)])
def test_larvae_must_end_within_a_tenth_of_their_displacement(gap_m: float, agrees: bool) -> None:
    case = larval_case()
    assert larvae_agree(case, case.ours.end_m + [gap_m, 0.0]) == agrees


def test_lost_larvae_count_against_a_peer_unless_ours_left_the_bay() -> None:
    case = larval_case()
    lost = np.arange(PARTICLES) < 60
    end_m = np.where(lost[:, np.newaxis], np.nan, case.ours.end_m)
    assert not larvae_agree(case, end_m)
    assert larvae_agree(replace(case, exported=lost), end_m)


def test_the_larval_aims_are_held_against_the_fastest_peer_that_agrees() -> None:
    results = [Measurement(100.0, 1, False, ""), Measurement(300.0, 1, True, ""), Measurement(900.0, 1, True, "")]
    text = table.larvae({"advection_ns": 10.0, "larvae_ns": 30.0}, dict(zip(PEERS["larvae"], results, strict=True)))
    assert [[cell.strip() for cell in line.split("|")[-4:-1]] for line in text.splitlines()[3:]] == [
        ["none: the answers differ", "", ""],
        ["30.00x", "20x", "met"],
        ["90.00x", "", ""],
        ["10.00x against OceanTracker", "12x", "missed"],
    ]
