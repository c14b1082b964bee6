"""The current, the coast, the particles and our answers, as `cargo bench --bench ours` writes them."""

import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from arrays import Floats, read_array


@dataclass(frozen=True)
class Current:
    """Velocities in m/s at cell centres, as [snapshots, rows, columns], and which cells are water."""

    x_m: Floats
    y_m: Floats
    times_s: Floats
    u: Floats
    v: Floats
    wet: NDArray[np.bool_]


@dataclass(frozen=True)
class Answer:
    """Where each particle ends, as [particles, 2] in local metres. One that the tracker lost is at NaN."""

    end_m: Floats

    @property
    def entities(self) -> int:
        return len(self.end_m)


@dataclass(frozen=True)
class Case:
    current: Current
    south_west: tuple[float, float]
    step_s: float
    steps: int
    start_m: Floats
    ours: Answer
    exported: NDArray[np.bool_]


def read(folder: Path) -> Case:
    facts = json.loads((folder / "case.json").read_text())
    particles, (longitude, latitude) = facts["particles"], facts["south_west"]
    start_m = read_array(folder / "start.f32", particles, 2)
    # The trackers are much faster when neighbours are released one after another, and so read the same memory.
    order = np.lexsort((start_m // facts["cell_m"]).T)
    return Case(
        current=read_current(folder, facts["snapshots"], facts["snapshot_s"], (facts["rows"], facts["columns"]), facts["cell_m"]),
        south_west=(longitude, latitude),
        step_s=float(facts["step_s"]),
        steps=round(facts["hours"] * 3600 / facts["step_s"]),
        start_m=start_m[order],
        ours=Answer(read_array(folder / "end.f32", particles, 2)[order]),
        exported=read_array(folder / "exported.u8", particles)[order] != 0,
    )


def read_current(folder: Path, snapshots: int, snapshot_s: float, shape: tuple[int, int], cell_m: float) -> Current:
    """Adds a ring of land, because a tracker's field ends at the outermost centres and ours half a cell beyond."""
    y_m, x_m = ((np.arange(-1.0, cells + 1) + 0.5) * cell_m for cells in shape)
    u, v = (np.pad(read_array(folder / f"{name}.f32", snapshots, *shape), [(0, 0), (1, 1), (1, 1)]) for name in "uv")
    wet = np.pad(read_array(folder / "wet.u8", *shape), 1) != 0
    return Current(x_m, y_m, np.arange(float(snapshots)) * snapshot_s, u, v, wet)
