"""A day of growth, Dermo and mortality, as each peer would compute it."""
