"""A virtual environment for each peer, since their requirements need not fit together."""

import subprocess
import sys
from pathlib import Path
from typing import TextIO


def prepare(folder: Path, requirements: tuple[str, ...], log: TextIO) -> Path:
    """The interpreter of an environment that holds these requirements, which is made if need be."""
    python, receipt = folder / "bin" / "python", folder / "installed.txt"
    wanted = "\n".join(requirements)
    if python.exists() and receipt.exists() and receipt.read_text() == wanted:
        return python
    print(f"  installing {' '.join(requirements)}", file=sys.stderr)
    subprocess.run([sys.executable, "-m", "venv", "--clear", folder], stdout=log, stderr=log, check=True)
    subprocess.run([python, "-m", "pip", "install", "--no-compile", *requirements], stdout=log, stderr=log, check=True)
    # Written last, so that an interrupted installation is made again.
    receipt.write_text(wanted)
    return python
