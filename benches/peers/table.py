"""The aims, and the Markdown tables that hold the times against them."""

import platform
from pathlib import Path

from measurement import Measurement
from roster import Peer

Measured = dict[Peer, Measurement | None]

# The least ratio of a peer's time to ours.
OYSTER_AIMS = {"Mesa": 200, "NumPy": 5, "Numba, plain": 4, "Numba, hand-tuned": 1}
ADVECTION_AIM = 20
SWIMMING_AIM = 12
# The greatest ratio of our time to that of a loop that only reads and writes the same columns.
LIMIT_AIM = 3

HEADINGS = ("Version", "Entities", "ns", "Agreement", "Ratio", "Aim", "Result")


def oysters(ours: dict[str, float], measured: Measured) -> str:
    ns, limit_ns = ours["kernels_ns"], ours["limit_ns"]
    over_limit = [f"ours is {ns / limit_ns:.2f}x", f"within {LIMIT_AIM}x", verdict(ns <= LIMIT_AIM * limit_ns)]
    rows = [
        our_row("spatfall", ns),
        *(peer_row(peer, result, ns, OYSTER_AIMS[peer.name]) for peer, result in measured.items()),
        our_row("Reading and writing alone", limit_ns) + over_limit,
    ]
    return markdown("Oysters, an entity-day", rows)


def larvae(ours: dict[str, float], measured: Measured) -> str:
    ns, swimming_ns = ours["advection_ns"], ours["larvae_ns"]
    agreeing = {peer: result.ns for peer, result in measured.items() if result and result.agrees}
    fastest = min(agreeing, key=agreeing.__getitem__, default=None)
    rows = [
        our_row("spatfall, advection", ns),
        *(peer_row(peer, result, ns, ADVECTION_AIM if peer == fastest else None) for peer, result in measured.items()),
        our_row("spatfall, with mixing and swimming", swimming_ns),
    ]
    if fastest:
        ratio = agreeing[fastest] / swimming_ns
        rows[-1] += [f"{ratio:.2f}x against {fastest.name}", f"{SWIMMING_AIM}x", verdict(ratio >= SWIMMING_AIM)]
    return markdown("Larvae, a particle-step", rows)


LAYOUTS = {"oysters": oysters, "larvae": larvae}


def our_row(name: str, ns: float) -> list[str]:
    return [name, "", "", f"{ns:,.2f}", ""]


def peer_row(peer: Peer, result: Measurement | None, our_ns: float, aim: int | None) -> list[str]:
    if result is None:
        return [peer.name, peer.version, "", "", "did not run", "none"]
    row = [peer.name, peer.version, f"{result.entities:,}", f"{result.ns:,.2f}", result.agreement]
    if not result.agrees:
        return [*row, "none: the answers differ"]
    ratio = result.ns / our_ns
    return [*row, f"{ratio:,.2f}x", *([f"{aim}x", verdict(ratio >= aim)] if aim else [])]


def verdict(is_met: bool) -> str:
    return "met" if is_met else "missed"


def markdown(subject: str, rows: list[list[str]]) -> str:
    headings = [subject, *HEADINGS]
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join("| " + " | ".join(line + [""] * (len(headings) - len(line))) + " |" for line in lines)


def processor() -> str:
    """The processor's name, with its family and model where Linux gives them: a virtual machine's name says little."""
    listing = Path("/proc/cpuinfo")
    lines = listing.read_text().splitlines() if listing.exists() else []
    facts = {key.strip(): value.strip() for key, _, value in (line.partition(":") for line in lines)}
    if {"model name", "cpu family", "model"} <= facts.keys():
        return f"{facts['model name']} (family {facts['cpu family']}, model {facts['model']})"
    return platform.processor() or platform.machine()
