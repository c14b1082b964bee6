"""An individual-based, spatial simulator of oyster reefs.

    import spatfall

    scenario = spatfall.load("apalachicola")
    scenario["fleet.vessels"] = 30
    print(scenario.run().summary)

docs/python.md is the manual.
"""

from ._errors import Error, InputError
from ._native import VERSION as __version__
from ._results import Results, open_results
from ._scenario import Scenario, load

__all__ = ["Error", "InputError", "Results", "Scenario", "__version__", "load", "open_results"]
