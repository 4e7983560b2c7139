"""The trap of a mouth that the scuttler unfolds to bite."""

from math import cos, radians, sin

from sculpt.materials import COPPER, RED, SILVER, glowing
from sculpt.model import Model, group
from sculpt.shapes import ball, gear, rod, tube

THROAT = glowing(RED * 0.3, RED * 0.9, 1.0)
TOOTH = glowing(SILVER.color, SILVER.color * 1.15, 0.6)


def open_jaws(width: float, gape: float) -> Model:
    """Two rows of teeth that face +z, `gape` apart in the middle."""

    def along(degrees: float) -> tuple[float, float, float]:
        across, out = sin(radians(degrees)), cos(radians(degrees))
        return width / 2 * across, gape / 2 * out, 0.05 * out

    def jaw(places: tuple[int, ...]) -> Model:
        bow = tube(COPPER, [along(degrees) for degrees in range(-90, 91, 30)], 0.055 * width)
        return bow + group(
            rod(TOOTH, (x, y, z), (0.9 * x, y - 0.24 * width, z + 0.02), 0.05 * width, 0.002)
            for x, y, z in map(along, places)
        )

    hinges = gear(SILVER, 0.11 * width, 8).at(width / 2, 0, 0.02).paired()
    throat = ball(THROAT, width / 2, gape / 2, 0.02)
    return throat + jaw((-50, -22, 0, 22, 50)) + jaw((-36, -11, 11, 36)).roll(180) + hinges
