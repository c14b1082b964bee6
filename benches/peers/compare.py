"""Times spatfall beside its peers on one thread, once their answers agree with its own.

Each peer is installed from PyPI into an environment of its own under target/peers.
The table goes to standard output, and progress to standard error.
"""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path

import environments
import table
from measurement import Measurement
from roster import PEERS, Peer

HERE = Path(__file__).resolve().parent
REPOSITORY = HERE.parents[1]
WORKSHOP = REPOSITORY / "target" / "peers"
ONE_THREAD = {f"{pool}_NUM_THREADS": "1" for pool in ("OMP", "NUMBA", "OPENBLAS", "MKL", "NUMEXPR")}
# Otherwise glibc hands NumPy's temporary arrays back to the system, and their page faults count against the peer.
KEEP_FREED_MEMORY = {"MALLOC_MMAP_MAX_": "0", "MALLOC_TRIM_THRESHOLD_": str(2**32)}


def our_times(work: str, case: Path, *, is_written: bool) -> dict[str, float]:
    """Our times on a case, which is first written unless it is there already."""
    if not is_written:
        command = ["cargo", "bench", "--bench", "ours", "--", work, str(case)]
        subprocess.run(command, cwd=REPOSITORY, stdout=sys.stderr, check=True)
    path = case / work / "times.json"
    if not path.is_file():
        sys.exit(f"error: {path} is missing\n  help: `cargo bench --bench ours -- {work} {case}` writes it")
    times: dict[str, float] = json.loads(path.read_text())
    return times


def measure(peer: Peer, folder: Path) -> Measurement | None:
    """Runs one peer in its own environment. If it cannot be run, says why and returns nothing."""
    log, result = WORKSHOP / f"{peer.module}.log", WORKSHOP / f"{peer.module}.json"
    print(f"{peer.name}: the log is {log}", file=sys.stderr)
    with log.open("w") as output:
        try:
            python = environments.prepare(WORKSHOP / peer.package, peer.requirements, output)
            command: list[str | Path] = [python, HERE / "measure.py", peer.module, folder, result]
            variables = os.environ | ONE_THREAD | KEEP_FREED_MEMORY
            subprocess.run(command, env=variables, stdout=output, stderr=output, check=True)
        except subprocess.CalledProcessError:
            ending = log.read_text(errors="replace").splitlines()[-5:]
            print(f"error: {peer.name} did not run. Its log ends:", *ending, sep="\n  ", file=sys.stderr)
            return None
    return Measurement(**json.loads(result.read_text()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", nargs="?", choices=PEERS, help="what to compare (default: both)")
    parser.add_argument("--case", type=Path, metavar="FOLDER", help="use what `cargo bench --bench ours` wrote there")
    arguments = parser.parse_args()
    case = (arguments.case or WORKSHOP / "case").resolve()
    WORKSHOP.mkdir(parents=True, exist_ok=True)

    refused = []
    for work in [arguments.work] if arguments.work else PEERS:
        ours = our_times(work, case, is_written=arguments.case is not None)
        measured = {peer: measure(peer, case / work) for peer in PEERS[work]}
        print(table.LAYOUTS[work](ours, measured), end="\n\n", flush=True)
        refused += [peer.name for peer, result in measured.items() if not (result and result.agrees)]
    print(f"One thread of {table.processor()}.")
    if refused:
        sys.exit(f"error: no ratio for {'; '.join(refused)}: a peer must run and agree with our answers")


if __name__ == "__main__":
    try:
        main()
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"error: {error}")
