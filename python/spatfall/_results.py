"""A folder of results, as pandas and xarray objects."""

import json
import os
from pathlib import Path
from typing import Any

import pandas as pd
import xarray as xr

from ._errors import InputError

#: These hold names, which stay text even if they look like numbers or are "NA".
NAMES = ("plan", "area", "site", "source", "destination", "set", "key", "amount")
DATES = ("date", "from", "until")


class Results:
    """The results of any command. Each table is an attribute, and is read when it is asked for."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        #: Where the files are.
        self.folder = Path(folder).absolute()
        records = [path for name in ("run.json", "assessment.json") if (path := self.folder / name).is_file()]
        if not records:
            raise InputError(f"{self.folder} holds no finished results\n  help: name the `out` of a run or a study")
        #: Its run.json or assessment.json.
        self.record: dict[str, Any] = json.loads(records[0].read_text(encoding="utf-8"))

    @property
    def warnings(self) -> list[str]:
        """What was doubtful in it."""
        return list(self.record["warnings"])

    @property
    def limits(self) -> list[str]:
        """What its answer does not take into account."""
        return list(self.record["limits"])

    @property
    def answer(self) -> str:
        """A study's answer in words; empty for a run or a drift."""
        return "\n".join(self.record.get("answer", []))

    @property
    def figures(self) -> dict[str, Any]:
        """A study's named results, as in the command's JSON."""
        return {figure["key"]: figure["value"] for figure in self.record.get("results", [])}

    @property
    def tables(self) -> list[str]:
        """The names of its tables."""
        return sorted(path.stem for path in self.folder.glob("*.csv"))

    def table(self, name: str) -> pd.DataFrame:
        """One of its tables."""
        if name not in self.tables:
            raise InputError(f"the results have no table {name!r}\n  help: they have {', '.join(self.tables)}")
        types = dict.fromkeys(NAMES, str)
        rows = pd.read_csv(self.folder / f"{name}.csv", dtype=types, keep_default_na=False, na_values=[""])
        for column in rows.columns:
            if column in DATES:
                rows[column] = pd.to_datetime(rows[column])
            elif pd.api.types.is_string_dtype(rows[column]):
                # The files put a quote before what a spreadsheet would run.
                rows[column] = rows[column].str.replace(r"^'(?=[=+\-@\t\r])", "", regex=True)
        return rows

    @property
    def maps(self) -> xr.Dataset:
        """Its maps.nc."""
        if not (self.folder / "maps.nc").is_file():
            raise InputError("these results have no maps\n  help: those of a run, a drift and a siting do")
        return xr.load_dataset(self.folder / "maps.nc")

    def __getattr__(self, name: str) -> pd.DataFrame:
        if name.startswith("_") or name == "folder":
            raise AttributeError(name)
        try:
            return self.table(name)
        except InputError as error:
            raise AttributeError(str(error)) from None

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.tables]

    def __repr__(self) -> str:
        return f"<spatfall results in {self.folder}: {', '.join(self.tables)}>"


def open_results(folder: str | os.PathLike[str]) -> Results:
    """The results that a command or an earlier program left in a folder."""
    return Results(folder)
