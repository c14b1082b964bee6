"""Runs one peer, checks its answers and saves the measurement. `compare.py` calls this in the peer's environment."""

import json
import sys
from dataclasses import asdict
from importlib import import_module
from pathlib import Path

from measurement import Measurement


def measure(module: str, folder: Path) -> Measurement:
    """Each kind of work is a package with a `case` to read, an `agreement` to check and a module for each peer."""
    work = module.partition(".")[0]
    case = import_module(f"{work}.case").read(folder)
    answer, ns = import_module(module).run(case)
    agrees, agreement = import_module(f"{work}.agreement").check(case, answer)
    return Measurement(ns, answer.entities, agrees, agreement)


if __name__ == "__main__":
    module, folder, result = sys.argv[1:]
    Path(result).write_text(json.dumps(asdict(measure(module, Path(folder)))))
