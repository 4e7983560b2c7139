"""What the models are made of: a colour, a weathering that creeps over it, and a finish."""

from dataclasses import dataclass
from typing import Callable

import numpy as np
from scipy import ndimage

import palette
from noise import seeded, smoothstep
from palette import rgb

from .model import vector

LATTICE = seeded("solid noise").uniform(-1, 1, (24, 24, 24)).astype(np.float32)


def solid_noise(points, size):
    """Noise from -1 to 1 through space; `size` is one feature size or one for each axis."""
    cells = points / np.reshape(size, (-1, 1)) + 11.3
    return ndimage.map_coordinates(LATTICE, cells, np.float32, order=1, mode="grid-wrap")


def lumps(size):
    """An uneven relief, for `Model.embossed`."""
    return lambda p: 0.7 * solid_noise(p, size) + 0.3 * solid_noise(p, np.multiply(size, 0.4))


@dataclass(frozen=True, eq=False)
class Material:
    color: np.ndarray
    stain: np.ndarray | None = None
    staining: float = 0.5
    grain: tuple = (0.03, 0.03, 0.03)
    mottle: float = 0.12
    metal: float = 0.0
    gloss: float = 0.05
    emission: float = 0.0
    core: np.ndarray | None = None  # The colour of a glowing surface where it faces the eye.
    pattern: Callable | None = None  # Brightness by local point.

    def sample(self, points):
        """The colour at each local point, and how much polish the weathering has left there."""
        coarse = solid_noise(points, self.grain)
        fine = solid_noise(points, np.multiply(self.grain, 0.27))
        albedo = self.color[:, None] * (1 + self.mottle * (fine - 0.6 * coarse))
        stained = np.zeros_like(coarse)
        if self.stain is not None:
            stained = self.staining * smoothstep(0.05, 0.7, coarse + 0.45 * fine)
            albedo += (self.stain[:, None] - albedo) * stained
        return albedo * (self.pattern(points) if self.pattern else 1), 1 - stained

    def radiance(self, albedo, normal):
        """The light of a glowing surface, uneven so that facets and curves still read."""
        facing = np.clip(vector(-0.3, 0.25, 0.92) @ normal, 0, 1)
        return albedo * (0.55 + 0.55 * facing) * (1 - facing**6) + self.core[:, None] * facing**6


def metal(color, stain, staining=0.4, gloss=0.8):
    return Material(color, stain, staining, mottle=0.09, metal=0.85, gloss=gloss)


def cloth(color):
    return Material(color, color * 0.7, grain=(0.016, 0.04, 0.016), mottle=0.1)


def glowing(color, core, emission=0.9):
    return Material(color, mottle=0.1, gloss=0.9, emission=emission, core=core)


def timber(color, grain):
    return Material(color, palette.DARK_OAK * 0.75, 0.7, grain, mottle=0.28, gloss=0.12)


BRASS = metal(palette.BRASS * 1.2, rgb("#5c5234"), 0.5)
OLD_BRASS = metal(palette.BRASS * 0.85, palette.VERDIGRIS * 0.8, 0.6, gloss=0.6)
GOLD = metal(palette.GOLD * 1.12, palette.BRASS, 0.25, gloss=0.9)
COPPER = metal(rgb("#bc6c3e"), palette.VERDIGRIS, 0.4)
SILVER = metal(palette.SILVER * 1.05, palette.IRON, 0.15, gloss=0.9)
STEEL = metal(palette.SILVER * 0.78, palette.IRON * 0.8)
IRON = metal(palette.IRON * 0.92, palette.RUST * 0.7, 0.35, gloss=0.55)
BLACK_IRON = metal(palette.IRON * 0.55, palette.SHADOW, gloss=0.4)
SOOT = Material(palette.SHADOW)

STONE = Material(palette.COOL_STONE, palette.DARK_STONE, 0.6, (0.04, 0.04, 0.04), mottle=0.2)
MOSSY_STONE = Material(palette.COOL_STONE, palette.MOSS * 0.8, 0.7, (0.05, 0.04, 0.05), mottle=0.2)
MARBLE = Material(palette.MARBLE * 0.86, palette.DARK_STONE, 0.45, (0.035, 0.09, 0.035), gloss=0.15)
OAK = timber(palette.OAK, (0.012, 0.14, 0.012))
LEVEL_OAK = timber(palette.OAK, (0.14, 0.012, 0.012))
LEATHER = Material(rgb("#77502f"), rgb("#46291a"), 0.55, (0.02, 0.02, 0.02), gloss=0.22)
CRIMSON = cloth(palette.CRIMSON * 0.95)
MIDNIGHT = cloth(palette.MIDNIGHT * 0.95 + 0.03)
PARCHMENT = Material(palette.PARCHMENT * 0.92, palette.WARM_STONE, gloss=0.15)

VIOLET, VIOLET_CORE = rgb("#a050ff"), rgb("#f2dcff")
RED, RED_CORE = rgb("#ff2414"), rgb("#ffd8b8")
LAMP_GLASS = glowing(palette.AMBER * 1.2, palette.FLAME_CORE * 1.05, 1.0)
LAMP_OIL = glowing(rgb("#ff8a10"), rgb("#ffc030"), 0.85)
AMETHYST = glowing(VIOLET, VIOLET_CORE, 0.75)
RUBY = glowing(rgb("#e01c34"), rgb("#ff8078"), 0.6)
CRYSTAL = glowing(palette.CRYSTAL, palette.CRYSTAL_CORE)
COALS = Material(
    palette.EMBER * 1.2,
    palette.SHADOW,
    0.9,
    (0.014, 0.014, 0.014),
    emission=0.9,
    core=palette.AMBER,
)
