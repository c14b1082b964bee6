"""The raw arrays of a case: little-endian and in C order, with the type as the file's suffix."""

import math
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
TYPES = {".f32": "<f4", ".f64": "<f8", ".u8": "u1"}


def read_array(path: Path, *shape: int) -> NDArray[Any]:
    values = np.fromfile(path, TYPES[path.suffix])
    if values.size != math.prod(shape):
        raise ValueError(f"{path} holds {values.size} values, but case.json gives it the shape {shape}; write the case again")
    return values.reshape(shape)
