"""OceanTracker: the grid as a two-dimensional SCHISM mesh, which is its native kind of input."""

import re
import statistics
import tempfile
from pathlib import Path

import numpy as np
import xarray as xr
from oceantracker.main import OceanTracker
from oceantracker.shared_info import shared_info

from larvae.case import Answer, Case, Current

# Any depth will do at which no cell dries.
DEPTH_M = 5.0


def mesh(current: Current) -> xr.Dataset:
    """A node at each cell centre. The triangles that touch water are kept, and their outline is the coast."""
    index = np.arange(current.wet.size).reshape(current.wet.shape)
    south_west, south_east, north_east, north_west = index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]
    halves = [(south_west, south_east, north_east), (south_west, north_east, north_west)]
    triangles = np.stack([np.stack(corners, axis=-1) for corners in halves], axis=2).reshape(-1, 3)
    nodes, faces = np.unique(triangles[current.wet.ravel()[triangles].any(axis=1)], return_inverse=True)
    x_m, y_m = (values.ravel()[nodes] for values in np.meshgrid(current.x_m, current.y_m))
    snapshots = len(current.times_s)
    velocity = np.stack([current.u, current.v], axis=-1).reshape(snapshots, -1, 2)[:, nodes]
    node, face = "nSCHISM_hgrid_node", "nSCHISM_hgrid_face"
    variables = {
        "SCHISM_hgrid_node_x": (node, x_m),
        "SCHISM_hgrid_node_y": (node, y_m),
        "SCHISM_hgrid_face_nodes": ((face, "nMaxSCHISM_hgrid_face_nodes"), faces.astype(np.int32) + 1),
        "depth": (node, np.full(len(nodes), DEPTH_M, np.float32)),
        "elev": (("time", node), np.zeros((snapshots, len(nodes)), np.float32)),
        "wetdry_elem": (("time", face), np.zeros((snapshots, len(faces)), np.int8)),
        "dahv": (("time", node, "two"), velocity),
    }
    return xr.Dataset(variables, {"time": ("time", current.times_s, {"units": "seconds since 2000-01-01 00:00:00"})})


def run(case: Case) -> tuple[Answer, float]:
    particles = len(case.start_m)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        mesh(case.current).to_netcdf(folder / "mesh.nc")
        tracker = OceanTracker()
        tracker.settings(
            run_output_dir=str(folder / "output"),
            time_step=case.step_s,
            max_run_duration=case.steps * case.step_s,
            screen_output_time_interval=case.step_s,
            # The whole field is read before the first step.
            time_buffer_size=len(case.current.times_s),
            particle_buffer_initial_size=particles + 1,
            processors=1,
            NUMBA_fastmath=True,
            use_dispersion=False,
            block_dry_cells=False,
            write_tracks=False,
        )
        tracker.add_class("reader", class_name="SCHISMreader", input_dir=scratch, file_mask="mesh.nc")
        tracker.add_class("release_groups", name="larvae", points=case.start_m.astype(np.float64))
        tracker.run()
        log = "".join(path.read_text() for path in (folder / "output").glob("*log.txt"))
    # The first time is that of the release. The median leaves out the steps that compile.
    steps_ms = [float(ms) for ms in re.findall(r"step time = +([\d.]+) ms", log)][1:]
    released = shared_info.run_info.particles_in_buffer
    if (len(steps_ms), released) != (case.steps, particles):
        raise RuntimeError(f"OceanTracker moved {released} of {particles} particles for {len(steps_ms)} of {case.steps} steps")
    end_m = shared_info.class_roles.particle_properties["x"].data[:particles]
    return Answer(end_m), statistics.median(steps_ms) * 1e6 / particles
