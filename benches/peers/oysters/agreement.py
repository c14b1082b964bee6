"""Whether a peer's oysters are the same as ours."""

import numpy as np

from arrays import Floats
from oysters.case import SUMS, Answer, Case, Columns

TOLERANCE = 1e-3
# Rounding carries a few entities across a threshold, such as ripeness, a day early or late.
LEAST_SHARE = 0.999


def check(case: Case, answer: Answer) -> tuple[bool, str]:
    """Compares the totals of the columns and sums, and each column entity by entity, on the patches that the peer ran."""
    patches = len(answer.sums)
    theirs = [*answer.columns, *answer.sums.T]
    ours = [values[:patches] for values in (*case.ours.columns, *case.ours.sums.T)]
    names = [*Columns._fields, *SUMS]
    errors = {name: error_of_total(their, our) for name, their, our in zip(names, theirs, ours, strict=True)}
    shares = {name: share_alike(their, our) for name, their, our in zip(Columns._fields, theirs, ours, strict=False)}
    faults = [name for name in names if errors[name] > TOLERANCE or shares.get(name, 1.0) < LEAST_SHARE]
    figures = f"totals within {max(errors.values()):.1e}, {min(shares.values()):.3%} of entities"
    return not faults, figures + (f" (wrong: {', '.join(faults)})" if faults else "")


def error_of_total(theirs: Floats, ours: Floats) -> float:
    their, our = float(theirs.sum(dtype=np.float64)), float(ours.sum(dtype=np.float64))
    if their == our:
        return 0.0
    return abs(their / our - 1.0) if our and np.isfinite([their, our]).all() else np.inf


def share_alike(theirs: Floats, ours: Floats) -> float:
    return float(np.isclose(theirs, ours, rtol=TOLERANCE, atol=0.0).mean())
