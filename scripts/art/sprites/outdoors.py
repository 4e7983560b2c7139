"""What stands in the courtyards: trees, fallen masonry, the fountain and the towers' spires."""

from dataclasses import replace
from math import sin, tau

import numpy as np

import palette
from noise import seeded
from palette import rgb
from sculpt.materials import (
    GOLD, LAMP_GLASS, MARBLE, MOSSY_STONE, OAK, OLD_BRASS, RUBY, STONE, Material, glowing, lumps,
)
from sculpt.model import group
from sculpt.shapes import ball, box, disc, flutes, lathe, ring, rod, tube, turned

from .sheet import Sprite

BARK = replace(OAK, color=palette.DARK_OAK, grain=(0.015, 0.06, 0.015))
NEEDLES = Material(rgb("#385a46"), rgb("#74885e"), 0.7, (0.02, 0.05, 0.02), mottle=0.4)
LEAVES = tuple(
    Material(palette.MOSS * tone, rgb("#3f6e52"), gloss=0.2) for tone in (0.75, 0.95, 1.2)
)
SLATE = Material(rgb("#3c4478"), rgb("#2c2c54"), 0.6, (0.03, 0.02, 0.03), mottle=0.3, gloss=0.25)
DUSKY_STONE = replace(STONE, color=rgb("#5e5c84"), stain=rgb("#44405e"), grain=(0.07, 0.035, 0.07))
WATER = glowing(palette.ICE, palette.SNOW * 1.1, 0.6)


def _bough(reach):
    """A drooping spray of needles that grows along +y."""
    spray = lathe(NEEDLES, [(0.02, 0), (0.075, 0.2), (0.06, 0.3), (0.004, 0.42)])
    fringe = group(spray.scaled(0.5).roll(turn).at(y=0.16) for turn in (-38, 38))
    return (
        (spray + fringe)
        .embossed(lumps((0.011, 0.04, 0.011)), 0.026)
        .scaled(1, 1, 0.6)
        .scaled(reach / 0.42)
    )


def _pine():
    rng = seeded("pine")
    trunk = lathe(BARK, [(0.085, 0), (0.052, 0.06), (0.042, 0.4), (0.01, 1.65)]).embossed(
        lumps((0.014, 0.07, 0.014)), 0.007
    )
    boughs = group(
        _bough((0.52 - 0.39 * rise) * rng.uniform(0.8, 1.08))
        .pitch(rng.uniform(108, 128))
        .yaw(137.5 * index)
        .at(y=0.52 + 1.19 * rise)
        for index, rise in enumerate(np.linspace(0, 1, 110).tolist())
    )
    return trunk + boughs + _bough(0.18).at(y=1.62)


def _shrub():
    rng = seeded("shrub")
    mounds = ((-0.1, 0.11, 0.1), (0.1, 0.1, 0.095), (0, 0.18, 0.125))
    shrub = group(ball(LEAVES[0], radius * 0.85).at(x, y) for x, y, radius in mounds)
    for x, y, radius in mounds:
        for index in range(170):
            leaf = (
                ball(LEAVES[index % 3], 0.011, 0.021, 0.004)
                .roll(rng.uniform(0, 360))
                .pitch(rng.uniform(-45, 10))
            )
            sprig = ball(RUBY, 0.008).at(z=0.008) if index % 19 == 0 else leaf
            shrub += (
                sprig.at(z=radius * rng.uniform(0.9, 1.15))
                .pitch(rng.uniform(-90, 60))
                .yaw(rng.uniform(-105, 105))
                .at(x, y)
            )
    return shrub + rod(BARK, (0, 0, 0), (0.05, 0.09, 0), 0.012).around(3)


def _rubble():
    rng = seeded("rubble")
    column = (
        disc(MARBLE, 0.062, 0.24)
        .embossed(flutes(14), 0.004)
        .cut(box(STONE, 0.3, 0.1, 0.3).roll(24).at(y=0.13))
    )
    heap = (
        ball(STONE, 0.2, 0.045, 0.18).embossed(lumps(0.025), 0.016)
        + column.roll(48).yaw(25).at(-0.03, 0.085)
    )
    for index in range(16):
        size = 0.12 - 0.0055 * index
        block = box(MOSSY_STONE if index % 3 else STONE, size, size * 0.6, size * 0.7).embossed(
            lumps(0.03), 0.006
        )
        tumbled = (
            block.roll(rng.uniform(-35, 35)).pitch(rng.uniform(-30, 30)).yaw(rng.uniform(0, 90))
        )
        heap += tumbled.at(0, size * 0.3, 0.09 + 0.009 * index).yaw(137.5 * index)
    return heap


def _stream(start, reach, rise, drop, phase):
    """Water thrown outwards from `start` as a thin jet, with drops that run down it."""

    def along(time):
        return (
            0,
            start[1] + rise * 4 * time * (1 - time) - drop * time * time,
            start[0] + reach * time,
        )

    times = ((index + phase) / 5 for index in range(5))
    drops = group(ball(WATER, 0.0075, 0.013, 0.0075).at(*along(time)) for time in times)
    splash = ball(WATER, 0.018, 0.016 + 0.009 * sin(tau * phase), 0.018).embossed(
        lumps(0.008), 0.008
    )
    return (
        tube(WATER, [along(time) for time in (0, 0.3, 0.6, 1)], 0.0045, 0.003)
        + drops
        + splash.at(*along(1))
    )


def _fountain(phase):
    basin = lathe(
        MOSSY_STONE,
        [(0.33, 0), (0.33, 0.025), (0.305, 0.04), (0.305, 0.115), (0.335, 0.13), (0.335, 0.155)],
        facets=8,
    )
    bosses = (
        (ring(OLD_BRASS, 0.022, 0.006).pitch(90) + ball(OLD_BRASS, 0.011))
        .at(0, 0.078, 0.307)
        .around(8)
    )
    stem = turned(MARBLE, [(0.08, 0.15), (0.04, 0.2), (0.056, 0.26), (0.03, 0.33)])
    bowl = (
        turned(MARBLE, [(0.03, 0.32), (0.11, 0.345), (0.165, 0.4)]).embossed(flutes(20), 0.004)
        + ring(MARBLE, 0.165, 0.011).at(y=0.402)
    )
    spout = lathe(
        OLD_BRASS, [(0.04, 0.4), (0.014, 0.44), (0.034, 0.48), (0.01, 0.52), (0.02, 0.55)]
    )
    upper = group(
        _stream((0.005, 0.55), 0.12, 0.1, 0.14, (phase + 0.4 * index) % 1).yaw(60 * index + 30)
        for index in range(6)
    )
    lower = group(
        _stream((0.17, 0.4), 0.1, 0.012, 0.24, (phase + 0.3 * index) % 1).yaw(45 * index + 22)
        for index in range(8)
    )
    return basin + bosses + stem + bowl + spout + upper + lower


def _spire():
    """A lantern room under a slate cone, to cap a pillar of radius 0.5. It glows, so its stone is dark."""
    drum = lathe(
        DUSKY_STONE, [(0.48, 0), (0.5, 0.1), (0.6, 0.26), (0.6, 0.33), (0.56, 0.35), (0.56, 0.86)]
    )
    corbels = box(DUSKY_STONE, 0.07, 0.16, 0.14, 0.015).at(0, 0.19, 0.53).around(18)
    lancet = box(LAMP_GLASS, 0.12, 0.22, 0.03) + ball(LAMP_GLASS, 0.06, 0.09, 0.015).at(y=0.11)
    jambs = box(DUSKY_STONE, 0.035, 0.42, 0.06).at(0.085, 0.03).paired()
    windows = (lancet + jambs).at(0, 0.54, 0.555).around(9)
    courses = []
    for low, high in zip(*(np.linspace(0, 1, 19)[start:].tolist() for start in (0, 1))):
        bottom, top = (0.025 + 0.5 * (1 - rise) + 0.19 * (1 - rise) ** 5 for rise in (low, high))
        profile = [(bottom + 0.012, 0.82 + 1.65 * low), (top, 0.83 + 1.65 * high)]
        courses.append(lathe(SLATE, profile, facets=12))
    finial = (
        rod(GOLD, (0, 2.45, 0), (0, 2.85, 0), 0.02, 0.006)
        + ball(GOLD, 0.055).at(y=2.52)
        + ball(GOLD, 0.03).at(y=2.66)
    )
    eaves = ring(OLD_BRASS, 0.71, 0.014).at(y=0.825)
    return drum + corbels + windows + group(courses) + eaves + finial


SPRITES = (
    Sprite("pine", _pine, radius=0.18),
    Sprite("shrub", _shrub, radius=0.16),
    Sprite("rubble", _rubble, sides=8),
    Sprite("fountain", _fountain, frames=6, fps=12, radius=0.35),
    Sprite("spire", _spire, glow=0.95),
)
