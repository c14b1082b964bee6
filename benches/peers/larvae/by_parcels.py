"""Parcels: compiled kernels on a flat mesh that is held in memory."""

import time
from typing import Any

import numpy as np
from parcels import AdvectionRK4, Field, FieldSet, JITParticle, ParticleSet, StatusCode

from larvae.case import Answer, Case

TRIES = 3


def stay_in_the_water(particle: Any, fieldset: Any, time: float) -> None:
    """Takes back a step that ends on land or leaves the grid."""
    # Parcels declares `particle_dlon` and `particle_dlat`, the step so far, when it translates a kernel to C.
    lon = particle.lon + particle_dlon  # type: ignore[has-type, used-before-def]  # noqa: F821
    lat = particle.lat + particle_dlat  # type: ignore[has-type, used-before-def]  # noqa: F821
    if fieldset.wet[time, particle.depth, lat, lon] < 0.5 or particle.state == StatusCode.ErrorOutOfBounds:
        particle_dlon = 0  # noqa: F841
        particle_dlat = 0  # noqa: F841
        particle.state = StatusCode.Evaluate


def track(case: Case) -> tuple[Answer, float]:
    current = case.current
    axes = {"lon": current.x_m, "lat": current.y_m, "time": current.times_s}
    fields = FieldSet.from_data({"U": current.u, "V": current.v}, axes, mesh="flat")
    wet = current.wet.astype(np.float32)
    fields.add_field(Field("wet", wet, lon=current.x_m, lat=current.y_m, mesh="flat", interp_method="nearest"))
    particles = ParticleSet(fields, JITParticle, lon=case.start_m[:, 0], lat=case.start_m[:, 1], time=0.0)
    kernel = particles.Kernel([AdvectionRK4, stay_in_the_water])
    # The first step compiles the kernel, and is not timed.
    particles.execute(kernel, runtime=case.step_s, dt=case.step_s, verbose_progress=False)
    began = time.perf_counter_ns()
    particles.execute(kernel, endtime=case.steps * case.step_s, dt=case.step_s, verbose_progress=False)
    ns = (time.perf_counter_ns() - began) / ((case.steps - 1) * len(case.start_m))
    # `lon` and `lat` are still those of the last step's start.
    return Answer(np.column_stack([particles.lon_nextloop, particles.lat_nextloop])), ns


def run(case: Case) -> tuple[Answer, float]:
    return min((track(case) for _ in range(TRIES)), key=lambda attempt: attempt[1])
