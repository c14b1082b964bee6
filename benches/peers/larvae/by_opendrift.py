"""OpenDrift: a model that only advects, on a grid of longitude and latitude that is held in memory."""

import logging
import statistics
import time
from datetime import UTC, datetime, timedelta
from itertools import pairwise

import numpy as np
import pyproj
import xarray as xr
from opendrift.models.oceandrift import OceanDrift
from opendrift.readers.reader_netCDF_CF_generic import Reader

from arrays import Floats
from larvae.case import Answer, Case, Current

# OpenDrift's times have no zone.
START = datetime(2000, 1, 1, tzinfo=UTC).replace(tzinfo=None)
SETTINGS = {
    "drift:advection_scheme": "runge-kutta4",
    "drift:stokes_drift": False,
    "drift:vertical_advection": False,
    "drift:vertical_mixing": False,
    "general:use_auto_landmask": False,
    "general:coastline_action": "previous",
    "general:coastline_approximation_precision": None,
}


class Advection(OceanDrift):
    """Leaves out wind, waves and buoyancy, and notes the time at each turn of the main loop."""

    def __init__(self) -> None:
        super().__init__(loglevel=logging.WARNING)
        self.turns_ns: list[int] = []

    def update(self) -> None:
        self.turns_ns.append(time.perf_counter_ns())
        self.advect_ocean_current()


def degrees_per_metre(case: Case) -> Floats:
    """Eastward and northward, halfway up the grid, on the ellipsoid over which OpenDrift moves its particles."""
    earth = pyproj.Geod(ellps="WGS84")
    longitude, latitude, _ = earth.fwd(*case.south_west, 0.0, case.current.y_m.mean())
    east, north = earth.fwd(longitude, latitude, 90.0, 1.0)[0], earth.fwd(longitude, latitude, 0.0, 1.0)[1]
    return np.array([east - longitude, north - latitude])


def dataset(current: Current, longitudes: Floats, latitudes: Floats) -> xr.Dataset:
    variables = {
        "u": (("time", "lat", "lon"), current.u, {"standard_name": "x_sea_water_velocity"}),
        "v": (("time", "lat", "lon"), current.v, {"standard_name": "y_sea_water_velocity"}),
        "land": (("lat", "lon"), (~current.wet).astype(np.float32), {"standard_name": "land_binary_mask"}),
    }
    axes = {
        "time": ("time", current.times_s, {"standard_name": "time", "units": f"seconds since {START}"}),
        "lat": ("lat", latitudes, {"standard_name": "latitude", "units": "degrees_north"}),
        "lon": ("lon", longitudes, {"standard_name": "longitude", "units": "degrees_east"}),
    }
    return xr.Dataset(variables, axes)


def run(case: Case) -> tuple[Answer, float]:
    origin, scale, current = np.array(case.south_west), degrees_per_metre(case), case.current
    model = Advection()
    for name, value in SETTINGS.items():
        model.set_config(name, value)
    # Beyond the grid is land.
    model.set_config("environment:fallback:land_binary_mask", 1)
    model.add_reader(Reader(dataset(current, origin[0] + current.x_m * scale[0], origin[1] + current.y_m * scale[1])))
    longitudes, latitudes = (origin + case.start_m * scale).T
    model.seed_elements(lon=longitudes, lat=latitudes, time=START)
    duration = timedelta(seconds=case.steps * case.step_s)
    tracks = model.run(duration=duration, time_step=case.step_s, time_step_output=duration, export_variables=[])
    end = np.column_stack([tracks.lon[:, -1], tracks.lat[:, -1]])
    step_ns = statistics.median(later - earlier for earlier, later in pairwise(model.turns_ns))
    return Answer((end - origin) / scale), step_ns / len(case.start_m)
