"""The furnishings of the halls."""

from dataclasses import replace
from math import tau

import numpy as np

import palette
from sculpt.flares import halo
from sculpt.materials import (
    BRASS, COPPER, CRIMSON, CRYSTAL, GOLD, IRON, LAMP_GLASS, LEATHER, LEVEL_OAK, MIDNIGHT, OAK,
    PARCHMENT, RUBY, SILVER, SOOT, STEEL, STONE, Material,
)
from sculpt.model import group
from sculpt.shapes import (
    ball, box, disc, flutes, gear, lathe, plate, ribs, ring, rod, studs, tube, turned,
)

from .pickups import goblet
from .sheet import Sprite

GLAZE = Material(palette.MIDNIGHT * 1.35, palette.VERDIGRIS, 0.3, gloss=0.8)


def _boards(position):
    """Brightness across boards one unit wide: each has its own tone, with dark gaps between."""
    tone = 0.95 + 0.13 * np.sin(np.floor(position) * 2.4)
    return tone * np.clip(0.3 + 9 * np.minimum(position % 1, -position % 1), 0, 1)


def _barrel():
    staves = replace(OAK, pattern=lambda p: _boards(np.arctan2(p[0], p[2]) * 18 / tau))
    cask = turned(staves, [(0.125, 0), (0.15, 0.1), (0.158, 0.2), (0.15, 0.3), (0.125, 0.4)])
    hoops = group(
        (disc(IRON, radius, 0.026, 0.004) + studs(STEEL, radius, 14, 0.005)).at(y=0.2 + side * rise)
        for radius, rise in ((0.139, 0.17), (0.16, 0.08))
        for side in (-1, 1)
    )
    tap = (
        disc(BRASS, 0.018, 0.03).pitch(90)
        + rod(BRASS, (0, 0.025, 0.02), (0, -0.025, 0.02), 0.006)
        + rod(BRASS, (-0.014, 0.026, 0.02), (0.014, 0.026, 0.02), 0.004)
    )
    return cask + hoops + tap.at(0, 0.19, 0.15).yaw(-18)


def _crate():
    planks = replace(LEVEL_OAK, color=palette.OAK * 0.9, pattern=lambda p: _boards(p[1] / 0.06))
    batten = box(replace(LEVEL_OAK, color=palette.OAK * 1.15), 0.32, 0.042, 0.02)
    bracket = box(IRON, 0.052, 0.052, 0.024) + ball(STEEL, 0.007).at(z=0.012)
    frame = group(
        (batten.at(y=0.139) + bracket.at(0.136, 0.136, 0.002)).roll(90 * side) for side in range(4)
    )
    face = (frame + batten.scaled(1.15, 1, 0.7).roll(45)).at(z=0.15)
    return (box(planks, 0.296, 0.31, 0.296) + face.around(4)).at(y=0.162)


def _urn():
    body = turned(
        GLAZE,
        [(0.03, 0.04), (0.075, 0.11), (0.108, 0.21), (0.085, 0.28), (0.044, 0.32), (0.062, 0.38)],
    )
    foot = lathe(BRASS, [(0.066, 0), (0.064, 0.014), (0.034, 0.034), (0.036, 0.05)])
    gadroons = turned(BRASS, [(0.036, 0.045), (0.06, 0.08), (0.078, 0.112)]).embossed(
        flutes(16), 0.003
    )
    bands = group(
        ring(GOLD, radius, 0.005).at(y=y)
        for radius, y in ((0.105, 0.19), (0.104, 0.24), (0.046, 0.32), (0.062, 0.378))
    )
    lozenges = box(GOLD, 0.02, 0.02, 0.006, 0.002).roll(45).at(0, 0.215, 0.108).around(14)
    handles = tube(
        BRASS, [(0.05, 0.35, 0), (0.1, 0.365, 0), (0.128, 0.32, 0), (0.1, 0.25, 0)], 0.008
    ).paired()
    return body + foot + gadroons + bands + lozenges + handles


def _armour_limbs():
    leg = (
        rod(STEEL, (0.04, 0.36, 0), (0.045, 0.24, 0.004), 0.034, 0.025)
        + ball(BRASS, 0.023).at(0.045, 0.215, 0.012)
        + turned(STEEL, [(0.02, 0.07), (0.018, 0.1), (0.028, 0.16), (0.022, 0.205)]).at(x=0.046)
        + ball(STEEL, 0.052, 0.022, 0.024).yaw(-78).at(0.05, 0.062, 0.02)
    )
    pauldron = group(
        ball(STEEL, 0.04 - 0.004 * lame, 0.024, 0.04)
        .roll(-30)
        .at(0.088 + 0.007 * lame, 0.535 - 0.018 * lame)
        for lame in range(3)
    )
    arm = (
        rod(STEEL, (0.098, 0.5, 0), (0.112, 0.43, 0), 0.02)
        + ball(BRASS, 0.022).at(0.114, 0.42)
        + rod(STEEL, (0.112, 0.42, 0), (0.118, 0.4, 0.065), 0.017, 0.021)
        + ball(IRON, 0.02).at(0.12, 0.4, 0.085)
    )
    return (leg + pauldron + arm).paired()


def _armour():
    cuirass = turned(STEEL, [(0.05, 0.4), (0.07, 0.46), (0.074, 0.52), (0.03, 0.565)])
    fauld = lathe(STEEL, [(0.08, 0.325), (0.05, 0.405)]).embossed(ribs(0.022), 0.003)
    trunk = (
        cuirass
        + fauld
        + ring(LEATHER, 0.053, 0.008).at(y=0.402)
        + ring(BRASS, 0.034, 0.008).at(y=0.563)
    ).scaled(1, 1, 0.85)
    helm = turned(STEEL, [(0.038, 0.57), (0.043, 0.61), (0.038, 0.65), (0.004, 0.678)])
    visor = (
        ball(SOOT, 0.038, 0.006, 0.026).at(0, 0.628, 0.022)
        + box(BRASS, 0.008, 0.075, 0.01).at(0, 0.615, 0.041)
    )
    plume = tube(
        CRIMSON,
        [(0, 0.675, 0), (0, 0.715, -0.02), (0, 0.7, -0.065), (0, 0.63, -0.08)],
        0.017,
        0.008,
    )
    blade = [
        (-0.045, 0), (-0.008, 0.012), (0.03, 0.015), (0.05, 0.05), (0.068, 0), (0.05, -0.05),
        (0.03, -0.015), (-0.008, -0.012),
    ]
    halberd = (
        rod(OAK, (0, 0.05, 0), (0, 0.74, 0), 0.007)
        + plate(SILVER, blade, 0.008).yaw(200).at(y=0.7)
        + lathe(SILVER, [(0.007, 0.73), (0.012, 0.76), (0.002, 0.83)])
    )
    outline = [
        (-0.06, 0.07), (0.06, 0.07), (0.058, -0.01), (0.036, -0.06), (0, -0.092), (-0.036, -0.06),
        (-0.058, -0.01),
    ]
    shield = (
        plate(BRASS, outline, 0.01)
        + plate(MIDNIGHT, outline, 0.018).scaled(0.85)
        + gear(GOLD, 0.028, 8).at(z=0.009)
    ).yaw(30)
    dais = lathe(STONE, [(0.14, 0), (0.14, 0.03), (0.125, 0.045)], facets=8)
    return (
        dais
        + trunk
        + _armour_limbs()
        + helm
        + visor
        + plume
        + halberd.at(-0.12, 0, 0.09)
        + shield.at(0.11, 0.37, 0.11)
    )


def _table():
    leg = lathe(
        OAK,
        [
            (0.02, 0), (0.022, 0.05), (0.012, 0.07), (0.028, 0.14), (0.014, 0.18), (0.022, 0.2),
            (0.022, 0.26),
        ],
    )
    legs = (
        group((leg.at(0.21, 0, z) for z in (-0.11, 0.11)))
        + box(LEVEL_OAK, 0.22, 0.02, 0.02).yaw(90).at(0.21, 0.04)
    )
    frame = (
        legs.paired()
        + box(LEVEL_OAK, 0.42, 0.02, 0.02).at(y=0.04)
        + box(LEVEL_OAK, 0.44, 0.04, 0.24).at(y=0.235)
    )
    outline = [(-0.07, 0), (0.07, 0), (0.07, -0.08), (0, -0.125), (-0.07, -0.08)]
    fall = plate(GOLD, outline, 0.004) + plate(CRIMSON, outline, 0.01).scaled(0.86, 0.9, 1)
    runner = fall.at(0, 0.286, 0.16).around(2) + box(CRIMSON, 0.13, 0.006, 0.32, 0.002).at(y=0.286)
    books = group(
        (box(cover, 0.1, 0.024, 0.075) + box(PARCHMENT, 0.096, 0.014, 0.078, 0.001).at(x=0.004))
        .yaw(turn)
        .at(-0.15, y)
        for cover, turn, y in ((MIDNIGHT, 10, 0.297), (LEATHER, -25, 0.321))
    )
    jug = turned(COPPER, [(0.022, 0), (0.036, 0.035), (0.016, 0.08), (0.024, 0.105)])
    jug += ring(COPPER, 0.024, 0.005).pitch(90).at(0.034, 0.062)
    return (
        frame
        + box(LEVEL_OAK, 0.54, 0.03, 0.31, 0.007).at(y=0.27)
        + runner
        + books
        + jug.at(0.16, 0.285, -0.03)
        + goblet(SILVER).scaled(0.34).at(0.06, 0.287, 0.06)
    )


def _orrery(phase):
    stand = lathe(
        OAK,
        [(0.14, 0), (0.14, 0.03), (0.09, 0.055), (0.085, 0.19), (0.12, 0.21), (0.12, 0.235)],
        facets=8,
    )
    trim = disc(BRASS, 0.132, 0.014).at(y=0.238) + ring(BRASS, 0.1, 0.007).at(y=0.055)
    works = (
        gear(BRASS, 0.05).roll(72 * phase).at(-0.022, 0.12, 0.095)
        + gear(COPPER, 0.03, 6).roll(-360 * phase).at(0.048, 0.15, 0.095)
    )
    spindle = lathe(
        BRASS, [(0.05, 0.24), (0.016, 0.275), (0.024, 0.3), (0.008, 0.33), (0.007, 0.46)]
    )
    sun = ball(LAMP_GLASS, 0.04) + halo(palette.AMBER, 0.085, 0.4, shine=1.0)
    hoops = (
        ring(BRASS, 0.205, 0.007).pitch(90)
        + studs(GOLD, 0.212, 24, 0.006).pitch(90)
        + ring(GOLD, 0.19, 0.006).pitch(18).roll(22)
        + ring(COPPER, 0.178, 0.005).pitch(90).yaw(180 * phase + 20)
    )
    planets = group(
        (
            rod(BRASS, (0, -drop, 0), (orbit, -drop, 0), 0.0035)
            + rod(BRASS, (orbit, -drop, 0), (orbit, 0, 0), 0.0035)
            + ball(material, size).at(x=orbit)
        ).yaw(start + 360 * phase * direction)
        for material, orbit, drop, size, start, direction in (
            (RUBY, 0.068, 0.06, 0.013, 40, 1),
            (CRYSTAL, 0.105, 0.08, 0.019, 170, -1),
            (SILVER, 0.148, 0.1, 0.022, 290, 1),
        )
    )
    return stand + trim + works + spindle + (sun + hoops + planets).at(y=0.48)


SPRITES = (
    Sprite("barrel", _barrel, radius=0.18),
    Sprite("crate", _crate, sides=8, radius=0.21),
    Sprite("urn", _urn, radius=0.13),
    Sprite("armour", _armour, sides=8, radius=0.16),
    Sprite("table", _table, sides=8, radius=0.28),
    Sprite("orrery", _orrery, frames=16, fps=6, glow=0.4, radius=0.2),
)
