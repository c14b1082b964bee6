"""The simulations, as tables of observed beside modelled."""

import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

HERE = Path(__file__).resolve().parent
OTHER_BAYS = HERE.parents[2] / "shared" / "data" / "other-bays"


@dataclass
class Program:
    """spatfall, and where its results go."""

    path: Path
    out: Path

    def call(self, command: str, scenario: str, *flags: str) -> Path:
        folder = self.out / scenario
        arguments = [str(self.path), command, str(HERE / f"{scenario}.toml"), "--out", str(folder), *flags]
        done = subprocess.run([*arguments, "--overwrite", "--no-report"], capture_output=True, text=True, check=False)
        if done.returncode != 0:
            sys.exit(done.stderr)
        return folder

    def score(self, scenario: str) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Each observation with its forecast, and the forecasts by month."""
        folder = self.call("calibrate", scenario, "--score")
        return (
            pd.read_csv(folder / "observations.csv", parse_dates=["date"]),
            pd.read_csv(folder / "modelled.csv", parse_dates=["date"]),
        )

    def reef(self, scenario: str, salinity: float, *flags: str) -> pd.DataFrame:
        """The reef's rows of a run at one salinity."""
        rows = pd.read_csv(self.call("run", scenario, f"--set=water.salinity={salinity}", *flags) / "timeseries.csv")
        return rows[rows.area == "Reef"]


def beside(name: str, quantity: str, observed: float, replicates: "pd.Series[float]") -> dict[str, object]:
    """A row like those of observations.csv. Its interval lacks the survey's own error, which is not known."""
    low, median, high = replicates.quantile([0.05, 0.5, 0.95])
    row = {"set": name, "quantity": quantity, "part": "withheld", "observed": observed, "least": 0.0}
    return row | {"modelled": median, "low": low, "high": high, "inside_90": low <= observed <= high}


def georgia(program: Program, atlantic: pd.DataFrame) -> pd.DataFrame:
    """Dermo on each reef at the start of August."""
    reefs = pd.read_csv(OTHER_BAYS / "ga_reefs_dermo_salinity.csv")
    rows = []
    for salinity, observed in zip(reefs["Salinity"], reefs["Dermo.prev"], strict=True):
        run = program.reef("georgia", salinity)
        rows.append(beside("Georgia", "dermo_prevalence", observed, run[run.date == run.date.max()].dermo_prevalence))
    fitted = atlantic[(atlantic.quantity == "dermo_prevalence") & (atlantic.part == "fitted")]
    return pd.DataFrame(rows).assign(naive=fitted.observed.mean())


def carolina(program: Program) -> pd.DataFrame:
    """Each sanctuary's market oysters, as a mean over the ages at which its material was sampled."""
    samples = pd.read_csv(OTHER_BAYS / "nc_sanctuary_densities.csv")
    samples[["age", "salinity"]] = samples[["Material_Age", "B.Sal"]].apply(pd.to_numeric, errors="coerce")
    rows = []
    for _, own in samples.dropna(subset=["legal", "age"]).groupby("OS_Name"):
        if own.salinity.isna().all():
            continue
        julys = [f"{2000 + round(age)}-07-01" for age in own.age]
        run = program.reef("carolina", own.salinity.mean(), f"--set=end={max(julys)}")
        market = run[run.plan == "sanctuary"].pivot_table(index="date", columns="replicate", values="market_per_m2")
        rows.append(beside("North Carolina", "market_per_m2", own.legal.mean(), market.loc[julys].mean()))
    return pd.DataFrame(rows)
