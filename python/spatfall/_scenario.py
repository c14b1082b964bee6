"""A scenario to edit and run. Each method is the command of its name."""

import json
import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

from . import _native
from ._dask import Cluster
from ._errors import InputError, translated
from ._results import Results
from ._toml import inline

if TYPE_CHECKING:
    from distributed import Client


class Options(TypedDict, total=False):
    """What every method takes. `client` and `resume` are not for a drift."""

    out: str | os.PathLike[str] | None
    seed: int | None
    replicates: int | None
    threads: int | None
    report: bool
    overwrite: bool
    resume: bool
    client: "Client | str | None"
    progress: Callable[[int, int], object] | None


class Scenario:
    """A scenario file or bundled example, and the changes made to it. Keys are dotted, as `--set` takes them."""

    def __init__(self, source: str | os.PathLike[str], changes: Mapping[str, object] | None = None) -> None:
        self._source = os.path.abspath(source) if os.path.isfile(source) or _is_folder(source) else os.fspath(source)
        self._overrides = [f"{key}={inline(value)}" for key, value in (changes or {}).items()]
        self.to_dict()

    def to_dict(self) -> dict[str, Any]:
        """A copy of all its keys, with dates as text."""
        with translated():
            keys: dict[str, Any] = json.loads(_native.resolve(self._source, self._overrides))
        return keys

    def __getitem__(self, key: str) -> Any:
        value: Any = self.to_dict()
        try:
            for part in key.split("."):
                value = value[int(part) if isinstance(value, list) else part]
        except (LookupError, TypeError, ValueError):
            raise KeyError(key) from None
        return value

    def __contains__(self, key: str) -> bool:
        try:
            self[key]
        except KeyError:
            return False
        return True

    def __setitem__(self, key: str, value: object) -> None:
        overrides = [*self._overrides, f"{key}={inline(value)}"]
        with translated():
            _native.resolve(self._source, overrides)
        self._overrides = overrides

    def copy(self) -> "Scenario":
        """Another that can be changed apart from this."""
        other = Scenario(self._source)
        other._overrides = list(self._overrides)
        return other

    def save(self, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """Writes it as one file that the command can run, with a bundled example's data in inputs/ beside it."""
        file = Path(path)
        with translated():
            text, companions = _native.saved(self._source, self._overrides, file.absolute().parent)
        files = {file.parent / name: data for name, data in companions.items()} | {file: text.encode()}
        for place, data in files.items():
            if place.exists() and not overwrite and place.read_bytes() != data:
                raise InputError(f"{place} is there already\n  help: name another file, or give overwrite=True")
        for place, data in files.items():
            place.parent.mkdir(parents=True, exist_ok=True)
            place.write_bytes(data)
        if os.path.isfile(self._source) and file.samefile(self._source):
            self._overrides = []

    def check(self, *, out: str | os.PathLike[str] | None = None) -> dict[str, Any]:
        """Reads all its files, draws a map, and says what was understood."""
        return self._call("check", [], {"out": out})

    def run(self, **options: Unpack[Options]) -> Results:
        """Compares each plan with no action."""
        return Results(self._call("run", [], options)["out"])

    def drift(self, **options: Unpack[Options]) -> Results:
        """Follows larvae or passive particles alone."""
        return Results(self._call("drift", [], options)["out"])

    def evaluate(self, **options: Unpack[Options]) -> Results:
        """Judges each plan's rules against a tolerance of risk."""
        return Results(self._call("evaluate", [], options)["out"])

    def calibrate(self, *, score: bool = False, **options: Unpack[Options]) -> Results:
        """Fits parameters to the observations; with `score`, only scores the species as it is."""
        return Results(self._call("calibrate", ["--score"] * score, options)["out"])

    def site(self, budget: float | None = None, **options: Unpack[Options]) -> Results:
        """Chooses where to plant, how much and of what, for a budget in dollars."""
        return Results(self._call("site", _flags(budget=budget), options)["out"])

    def sweep(
        self,
        vary: Mapping[str, Sequence[object] | Mapping[str, object]] | None = None,
        *,
        method: str | None = None,
        samples: int | None = None,
        metric: str | None = None,
        **options: Unpack[Options],
    ) -> Results:
        """Runs it over many values. Each key of `vary` has its values, or a dict such as {"range": [0, 1]}."""
        entries = [{"key": key, **(how if isinstance(how, Mapping) else {"values": how})} for key, how in (vary or {}).items()]
        varied = f"sweep.vary={inline(entries)}" if entries else None
        return Results(self._call("sweep", _flags(set=varied, method=method, samples=samples, metric=metric), options)["out"])

    def _call(self, command: str, flags: list[str], options: Options) -> dict[str, Any]:
        for name in options.keys() - Options.__annotations__.keys():
            raise TypeError(f"{command}() got an unexpected keyword argument {name!r}")
        client = options.get("client")
        switches = {"--no-report": not options.get("report", True)} | {f"--{name}": options.get(name) for name in ("overwrite", "resume")}
        arguments = [
            command,
            *(f"--set={change}" for change in self._overrides),
            *flags,
            *_flags(**{name: options.get(name) for name in ("out", "seed", "replicates", "threads")}),
            *_flags(scheduler=client if client is None or isinstance(client, str) else "the client's"),
            *(switch for switch, is_on in switches.items() if is_on),
            "--",
            self._source,
        ]
        with translated(), Cluster(None if isinstance(client, str) else client) as cluster:
            answer: dict[str, Any] = json.loads(_native.call(arguments, cluster, options.get("progress")))
        for warning in answer["warnings"]:
            warnings.warn(warning, stacklevel=3)
        return answer

    def __repr__(self) -> str:
        return f"<spatfall scenario {self._source}" + "".join(f", {change}" for change in self._overrides) + ">"


def _is_folder(source: str | os.PathLike[str]) -> bool:
    """Whether it names a scenario's folder. A bare word is left to the command, since it may be a bundled example."""
    return os.path.isdir(source) and bool(os.path.dirname(source))


def _flags(**values: object) -> list[str]:
    return [f"--{name}={os.fspath(value) if isinstance(value, os.PathLike) else value}" for name, value in values.items() if value is not None]


def load(source: str | os.PathLike[str], changes: Mapping[str, object] | None = None) -> Scenario:
    """Opens a TOML file, a folder that holds scenario.toml, or a bundled example. It is checked in full when it is run."""
    return Scenario(source, changes)
