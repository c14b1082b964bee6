"""Whether a peer's particles end where ours do."""

import numpy as np

from larvae.case import Answer, Case

# The trackers differ in how they interpolate and in what they do at the coast, so their paths part a little.
TOLERANCE = 0.1


def check(case: Case, answer: Answer) -> tuple[bool, str]:
    """Compares the median gap between end points with our median displacement, for particles that stayed in our bay."""
    stayed = ~case.exported
    if not stayed.any():
        return False, "no particle stayed in the bay"
    ours = case.ours.end_m[stayed]
    gaps_m = np.linalg.norm(answer.end_m[stayed] - ours, axis=1)
    gap_m = np.median(np.where(np.isnan(gaps_m), np.inf, gaps_m))
    moved_m = np.median(np.linalg.norm(ours - case.start_m[stayed], axis=1))
    return bool(gap_m < TOLERANCE * moved_m), f"{gap_m:,.0f} m apart, {gap_m / moved_m:.1%} of {moved_m:,.0f} m"
