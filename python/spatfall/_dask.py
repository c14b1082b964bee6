"""Tasks on Dask's workers. Dask places them, and runs again any that a dead worker had."""

import hashlib
import queue
import threading
import warnings
from typing import TYPE_CHECKING, Self

from . import _native

if TYPE_CHECKING:
    from distributed import Client, Future

#: How long `poll` waits, in seconds.
MOMENT = 0.1
#: A worker keeps the files and loaded scenarios of this many studies.
KEPT = 2

_outposts: dict[str, _native.Outpost] = {}
_lock = threading.Lock()


def _unchanged(parcel: bytes) -> bytes:
    return parcel


def _simulate(task: bytes, name: str, parcel: bytes) -> bytes:
    """Runs on a worker."""
    with _lock:
        outpost = _outposts[name] = _outposts.pop(name) if name in _outposts else _native.Outpost(parcel)
        for old in list(_outposts)[:-KEPT]:
            del _outposts[old]
    return outpost.reply(task)


class Cluster:
    """What the program calls to have tasks done. studies/src/work/cluster.rs says what each method is for."""

    def __init__(self, client: "Client | None" = None) -> None:
        self._given = client
        self._opened: Client | None = None
        self._parcel: tuple[str, Future[bytes]] | None = None
        self._waiting: dict[Future[bytes], int] = {}
        self._ended: queue.SimpleQueue[Future[bytes]] = queue.SimpleQueue()

    @property
    def _client(self) -> "Client":
        if client := self._given or self._opened:
            return client
        raise ConnectionError("there is no scheduler")

    def connect(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise ImportError('Dask is not installed\n  help: pip install "dask[distributed]"') from None
        if self._given is not None and not isinstance(self._given, Client):
            raise TypeError(f"`client` cannot be {self._given!r}\n  help: give a distributed.Client, or a scheduler's address")
        try:
            self._opened = None if self._given else Client(address, set_as_default=False)
        except (OSError, ValueError) as error:
            help = "check that it is running, and write its address as tcp://HOST:8786"
            raise ConnectionError(f"the scheduler at {address} cannot be reached: {error}\n  help: {help}") from None
        if not self._client.nthreads():
            warnings.warn("the scheduler has no worker yet, so the work waits for one", stacklevel=1)

    def supply(self, parcel: bytes) -> None:
        # Scattered data would be lost with the worker that holds it; the result of a task is made again.
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            self._parcel = hashlib.sha256(parcel).hexdigest(), self._client.submit(_unchanged, parcel, pure=False)

    def submit(self, tasks: list[bytes]) -> None:
        if not (tasks and self._parcel):
            return
        name, parcel = self._parcel
        futures = self._client.map(_simulate, tasks, name=name, parcel=parcel, pure=False)
        self._waiting = {future: place for place, future in enumerate(futures)}
        for future in futures:
            future.add_done_callback(self._ended.put)

    def poll(self) -> tuple[int, bytes] | None:
        if self._client.status != "running":
            raise ConnectionError("the scheduler was lost")
        try:
            future = self._ended.get(timeout=MOMENT)
        except queue.Empty:
            return None
        try:
            reply = future.result(timeout=1)
        except TimeoutError:
            # Its worker died before the reply was fetched, and it is being done again.
            self._ended.put(future)
            return None
        return self._waiting.pop(future), reply

    def cancel(self) -> None:
        waiting, self._waiting = list(self._waiting), {}
        if self._client.status == "running":
            self._client.cancel(waiting)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._parcel = None
        if self._opened:
            self._opened.close()
