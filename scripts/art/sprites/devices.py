"""The machinery of the puzzles: crystals, levers and the beacon at the exit."""

from math import sin, tau

import numpy as np

import palette
from noise import seeded, smoothstep
from sculpt.flares import churn, flare, halo, star, tinted
from sculpt.materials import (
    BRASS, COPPER, CRYSTAL, IRON, LEATHER, RUBY, STEEL, STONE, Material,
)
from sculpt.model import group
from sculpt.shapes import ball, box, disc, flutes, gear, lathe, ribs, ring, rod, studs, tube

from .sheet import Sprite

DORMANT = Material(
    palette.MIDNIGHT * 0.8 + palette.ICE * 0.25, palette.ICE * 0.6, metal=0.7, gloss=0.7
)
GEM_HEIGHT, CRYSTAL_CELL_HEIGHT = 0.45, 0.65
SUNLIGHT = ((0, palette.AMBER), (0.5, palette.GOLD * 1.1), (1, palette.FLAME_CORE))


def _crystal(material, turn=12):
    base = lathe(STONE, [(0.12, 0), (0.12, 0.035), (0.09, 0.06)], facets=8)
    shaft = disc(STONE, 0.066, 0.18).embossed(flutes(12), 0.004).at(y=0.14)
    capital = lathe(STONE, [(0.07, 0.21), (0.1, 0.245), (0.1, 0.27)], facets=8)
    band = disc(BRASS, 0.074, 0.032).at(y=0.14) + studs(material, 0.073, 8, 0.011).at(y=0.14)
    claws = (
        tube(
            BRASS,
            [(0, 0.27, 0.04), (0, 0.3, 0.085), (0, 0.36, 0.105), (0, 0.41, 0.09)],
            0.011,
            0.004,
        )
        .yaw(55)
        .paired()
    )
    gem = lathe(
        material, [(0.002, -0.16), (0.06, -0.05), (0.066, 0.06), (0.002, 0.165)], facets=6
    ).yaw(turn)
    return (
        base
        + shaft
        + capital
        + band
        + claws.around(2)
        + disc(BRASS, 0.06, 0.02).at(y=0.278)
        + gem.at(y=GEM_HEIGHT)
    )


def _crystal_lit(phase):
    aura = halo(palette.CRYSTAL, 0.195, 0.75 + 0.12 * sin(tau * phase), shine=0.9)
    heart = star(palette.CRYSTAL, 0.12 + 0.02 * sin(tau * phase), core=0.2).at(z=0.09)
    return (
        _crystal(CRYSTAL, 12 + 60 * phase)
        + (aura + heart).at(y=GEM_HEIGHT)
        + _motes(palette.CRYSTAL, 7, 0.13, 0.33, phase).at(y=0.3)
    )


def _lever(throw, signal):
    """The handle swings sideways, so that the front view shows which way it is thrown."""
    plinth = lathe(STONE, [(0.115, 0), (0.115, 0.04), (0.1, 0.055), (0.1, 0.11)], facets=4).scaled(
        1, 1, 0.7
    )
    cheek = (
        disc(IRON, 0.09, 0.012)
        + ring(BRASS, 0.088, 0.007)
        + studs(STEEL, 0.07, 12, 0.005).at(y=0.006)
    ).pitch(90)
    lamp = ball(signal, 0.019, 0.019, 0.014) + ring(BRASS, 0.021, 0.005).pitch(90)
    cheeks = (cheek + lamp.at(y=0.036, z=0.008)).at(z=0.03).around(2)
    handle = (
        rod(STEEL, (0, 0, 0), (0, 0.3, 0), 0.011, 0.008)
        + ring(BRASS, 0.013, 0.005).at(y=0.23)
        + rod(LEATHER, (0, 0.245, 0), (0, 0.31, 0), 0.014).embossed(ribs(0.012), 0.0015)
        + ball(signal, 0.026).at(y=0.338)
        + gear(COPPER, 0.11, 16)
    )
    return (
        plinth
        + box(BRASS, 0.21, 0.012, 0.15).at(y=0.112)
        + (cheeks + handle.roll(throw)).at(y=0.125)
    )


def _motes(color, count, spread, rise, phase):
    """Glints that drift upwards, each fading in and out once in a loop."""

    def mote(x, start, size):
        age = (start + phase) % 1
        return star(color, size).faded(sin(np.pi * age)).at(x, rise * age, 0.1)

    rng = seeded("motes")
    return group(
        mote(rng.uniform(-spread, spread), index / count, rng.uniform(0.014, 0.028))
        for index in range(count)
    )


def _beacon(phase):
    def column(u, v):
        rise, across = (v + 1) / 2, np.abs(u) / 0.36
        shafts = 1 + 0.55 * churn(3 * u, 0.35 * v, phase, 0.2)
        coil = np.exp(-(((u - 0.27 * np.sin(tau * (2.5 * rise - phase))) / 0.035) ** 2))
        body = (
            0.5 * smoothstep(1, 0.55, across) * shafts
            + 0.45 * np.exp(-((across / 0.3) ** 2))
            + 0.3 * coil
        )
        heat = body * smoothstep(1, 0.45, rise) * (1 + 0.6 * smoothstep(0.25, 0, rise))
        return tinted(heat, SUNLIGHT), 0.8 * heat

    rim = disc(BRASS, 0.2, 0.024, 0.006).at(y=0.012) + studs(CRYSTAL, 0.198, 16, 0.007).at(y=0.012)
    tiers = group(
        _motes(palette.FLAME_CORE, 5, 0.16, 0.4, phase).scaled(side, 1, 1).at(y=y)
        for side, y in ((1, 0.03), (-1, 0.28), (0.7, 0.55))
    )
    return rim + flare(column, 0.5).at(y=0.5) + tiers


SPRITES = (
    Sprite("crystal", lambda: _crystal(DORMANT), glow=0.85, radius=0.15, height=CRYSTAL_CELL_HEIGHT),
    Sprite(
        "crystal_lit",
        _crystal_lit,
        frames=8,
        fps=8,
        glow=1,
        radius=0.15,
        height=CRYSTAL_CELL_HEIGHT,
    ),
    Sprite("lever_off", lambda: _lever(28, RUBY), sides=8, radius=0.12, height=0.45),
    Sprite("lever_on", lambda: _lever(-28, CRYSTAL), sides=8, radius=0.12, height=0.45),
    Sprite("beacon", _beacon, frames=10, fps=10, glow=1, height=1.0),
)
