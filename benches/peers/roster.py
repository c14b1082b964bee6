"""The peers, and the versions that are installed."""

from dataclasses import dataclass

NUMPY = "2.4.6"
NUMBA = "0.68.1"


@dataclass(frozen=True)
class Peer:
    name: str
    module: str
    package: str
    version: str
    also: tuple[str, ...] = ()
    """Other packages that it needs but does not name, or on which its speed depends."""

    @property
    def requirements(self) -> tuple[str, ...]:
        return tuple(sorted({f"{self.package}=={self.version}", f"numpy=={NUMPY}", *self.also}))


PEERS = {
    "oysters": [
        Peer("Mesa", "oysters.by_mesa", "mesa", "3.3.1"),
        Peer("NumPy", "oysters.by_numpy", "numpy", NUMPY),
        Peer("Numba, plain", "oysters.by_plain_numba", "numba", NUMBA),
        Peer("Numba, hand-tuned", "oysters.by_tuned_numba", "numba", NUMBA),
    ],
    "larvae": [
        Peer("Parcels", "larvae.by_parcels", "parcels", "3.1.4", ("zarr==2.18.7",)),
        Peer("OceanTracker", "larvae.by_oceantracker", "oceantracker", "0.5.3.9", (f"numba=={NUMBA}", "exceptiongroup==1.3.2")),
        Peer("OpenDrift", "larvae.by_opendrift", "opendrift", "1.14.13"),
    ],
}
