"""Score the shipped presets against real reefs. Nothing is fitted here.

    cargo build --release
    pip install pandas matplotlib
    python validation/hindcasts/score.py target/release/spatfall

It prints the table of docs/hindcasts.md, and fails if a verdict there is no longer true.
With --write it rewrites that table, and the plots.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import aims
import pandas as pd
import plots
import runs

DOCS = Path(__file__).resolve().parents[2] / "docs"
MARKS = ("<!-- The table is written by validation/hindcasts/score.py. -->\n", "\n\n")


def verdicts(table: str) -> list[tuple[str, str]]:
    """Each row's aim and verdict."""
    rows = [line.split("|") for line in table.splitlines()]
    return [(row[2], row[-2]) for row in rows]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("spatfall", type=Path, help="the program")
    parser.add_argument("--write", action="store_true", help="rewrite the manual's table and plots")
    parser.add_argument("--out", type=Path, help="keep the results in this folder")
    options = parser.parse_args()

    with tempfile.TemporaryDirectory() as scratch:
        program = runs.Program(options.spatfall, options.out or Path(scratch))
        gulf, months = program.score("gulf")
        atlantic, _ = program.score("atlantic")
        seen = pd.concat([gulf, atlantic, runs.georgia(program, atlantic), runs.carolina(program)], ignore_index=True)

    table = aims.table(seen, months)
    print(table)
    page = DOCS / "hindcasts.md"
    before, rest = page.read_text(encoding="utf-8").split(MARKS[0])
    written, after = rest.split(MARKS[1], 1)
    if options.write:
        page.write_text(before + MARKS[0] + table + MARKS[1] + after, encoding="utf-8")
        plots.draw(seen, months, DOCS / "hindcasts")
    elif verdicts(table) != verdicts(written):
        sys.exit("A verdict differs from that in docs/hindcasts.md. Run this with --write, and mend the text.")


if __name__ == "__main__":
    main()
