"""What one peer's run reports."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Measurement:
    ns: float
    """For one entity and one step."""
    entities: int
    agrees: bool
    agreement: str
    """The figures on which agreement was judged, in words."""
