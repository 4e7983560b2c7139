"""The icon for secrets found."""

from sculpt.materials import BRASS, CRYSTAL, GOLD, SOOT
from sculpt.model import Model
from sculpt.shapes import ball, disc, plate, ring, studs


def keyhole() -> Model:
    """An escutcheon with light behind it."""
    shield = disc(BRASS, 0.1, 0.02) + ring(GOLD, 0.1, 0.011) + studs(GOLD, 0.113, 8, 0.014)
    slot = [(-0.012, 0.02), (0.012, 0.02), (0.032, -0.062), (-0.032, -0.062)]
    hole = ball(CRYSTAL, 0.033, 0.033, 0.008).at(y=0.03) + plate(CRYSTAL, slot, 0.012)
    edging = [(-0.022, 0.02), (0.022, 0.02), (0.046, -0.072), (-0.046, -0.072)]
    shadow = disc(SOOT, 0.044, 0.006).pitch(90).at(y=0.03) + plate(SOOT, edging, 0.006)
    return shield.pitch(90) + shadow.at(z=0.011) + hole.at(z=0.016)
