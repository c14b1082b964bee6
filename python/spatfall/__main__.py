"""The `spatfall` command, with Dask for `--scheduler`."""

import signal
import sys

from . import _native
from ._dask import Cluster


def main() -> None:
    # The command has its own way with Ctrl-C.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    with Cluster() as cluster:
        status = _native.main(["spatfall", *sys.argv[1:]], cluster)
    sys.exit(status)


if __name__ == "__main__":
    main()
