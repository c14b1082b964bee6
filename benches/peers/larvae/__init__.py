"""Advection in a bay's current, as each particle tracker would compute it."""
