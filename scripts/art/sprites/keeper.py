"""The keeper of the lanterns: the player as mirrors show them, and their likeness in marble."""

from math import cos, tau

import numpy as np

import palette
from sculpt.flares import halo
from sculpt.materials import (
    BRASS, CRIMSON, GOLD, LEATHER, MARBLE, MIDNIGHT, MOSSY_STONE, SOOT, STONE, Material,
)
from sculpt.model import Model
from sculpt.shapes import ball, box, lathe, ring, rod, turned

from .gait import STANDING, jointed_leg, stride
from .lights import lantern_body
from .sheet import Sprite

SHADED_SKIN = Material(palette.WARM_STONE * (0.72, 0.58, 0.56))


def _folds(count, top):
    """Drapery that deepens with the drop from the height it hangs at."""

    def relief(p):
        angle = np.arctan2(p[0], p[2])
        pleats = np.abs(np.sin(count * angle / 2 + 0.9 * np.sin(3 * angle + 9 * p[1])))
        return (2 * pleats - 1) * np.clip(0.25 + 4 * (top - p[1]), 0, 1)

    return relief


def _hood():
    cowl = (
        ball(MIDNIGHT, 0.05, 0.058, 0.056)
        + rod(MIDNIGHT, (0, 0.02, -0.02), (0, 0.025, -0.075), 0.03, 0.006)
        + ball(MIDNIGHT, 0.02, 0.018, 0.04).at(0, 0.044, 0.024)
    ).melted(0.02)
    opening = ball(SOOT, 0.033, 0.043, 0.06).at(y=-0.006, z=0.05)
    edging = ring(GOLD, 0.034, 0.0035).pitch(96).scaled(1, 1.25, 1).at(y=-0.004, z=0.042)
    face = (
        ball(SHADED_SKIN, 0.022, 0.028, 0.024).at(y=-0.016, z=0.014)
        + ball(SHADED_SKIN, 0.005).at(0, -0.012, 0.038)
    )
    shadow = ball(SOOT, 0.036, 0.032, 0.03).at(y=0.012, z=0.008)
    scarf = ring(CRIMSON, 0.034, 0.014).pitch(14).at(y=-0.046, z=0.006)
    return cowl.cut(opening) + edging + face + shadow + scarf


def _sleeve(elbow, wrist):
    cloth = (
        rod(MIDNIGHT, (0.068, 0.46, 0), elbow, 0.025, 0.027)
        + rod(MIDNIGHT, elbow, wrist, 0.026, 0.028)
    )
    reach = np.subtract(wrist, elbow) / np.linalg.norm(np.subtract(wrist, elbow))
    hand = wrist + 0.03 * reach
    cuff = ball(GOLD, 0.028).at(*wrist).cut(ball(SOOT, 0.03).at(*hand))
    return cloth.melted(0.01) + cuff + ball(LEATHER, 0.017).at(*hand)


def _robed_figure(lantern_hand, swing=0.0):
    """Everything above the boots. `lantern_hand` is the right elbow and wrist, mirrored to +x."""
    robe = turned(
        MIDNIGHT, [(0.108, 0.055), (0.088, 0.19), (0.058, 0.34), (0.066, 0.43), (0.04, 0.5)]
    )
    hem = lathe(GOLD, [(0.11, 0.058), (0.108, 0.074)])
    skirts = (robe + hem).embossed(_folds(11, 0.36), 0.007)
    mantle = turned(MIDNIGHT, [(0.108, 0.405), (0.101, 0.45), (0.076, 0.492), (0.03, 0.52)])
    mantle = (mantle + lathe(GOLD, [(0.11, 0.402), (0.109, 0.411)])).embossed(
        _folds(13, 0.5), 0.005
    )
    stole = box(CRIMSON, 0.034, 0.27, 0.012).pitch(-9.5).at(0, 0.2, 0.076)
    belt = ring(LEATHER, 0.06, 0.01).at(y=0.335) + box(BRASS, 0.022, 0.022, 0.01).at(0, 0.335, 0.07)
    pouch = box(LEATHER, 0.03, 0.045, 0.04, 0.01).at(0.07, 0.3, 0.02)
    free_arm = _sleeve((0.098, 0.38, -0.01 - 0.02 * swing), (0.108, 0.315, 0.015 - 0.05 * swing))
    return (
        (skirts + mantle + belt).scaled(1, 1, 0.84)
        + stole
        + pouch
        + ball(GOLD, 0.011).at(0, 0.47, 0.077)
        + _hood().at(y=0.556, z=0.006)
        + free_arm
        + _sleeve(*lantern_hand).mirrored()
    )


def _boot(bends):
    shaft = rod(LEATHER, (0, -0.06, 0), (0, -0.125, 0), 0.022, 0.019)
    foot = ball(LEATHER, 0.021, 0.018, 0.042).at(0, -0.008, 0.016)
    return jointed_leg(Model(), shaft, foot, (0.12, 0.13), np.multiply(bends, 0.8)).at(0.036, 0.27)


def _keeper(legs=STANDING, phase=0.25):
    swing = cos(tau * phase)
    lantern = (
        lantern_body().at(y=-0.2).scaled(0.6).pitch(10 * swing)
        + halo(palette.AMBER, 0.08, shine=1.2).at(y=-0.08)
    )
    figure = (
        _robed_figure(((0.098, 0.39, 0.03), (0.098, 0.405, 0.105)), swing)
        + lantern.at(-0.098, 0.4, 0.138)
    )
    bob = -0.008 * abs(swing)
    return figure.yaw(5 * swing).at(y=bob) + _boot(legs[0]) + _boot(legs[1]).mirrored()


def _statue():
    figure = _robed_figure(((0.12, 0.44, 0.03), (0.135, 0.51, 0.085)))
    carved = figure.made_of(MARBLE, sparing=SOOT)
    lantern = lantern_body().scaled(0.62).at(-0.15, 0.4, 0.125)
    plinth = lathe(
        MOSSY_STONE, [(0.17, 0), (0.17, 0.04), (0.145, 0.06), (0.14, 0.06), (0.14, 0.16)], facets=4
    )
    cornice = lathe(STONE, [(0.14, 0.15), (0.162, 0.175), (0.162, 0.2)], facets=4)
    plaque = box(BRASS, 0.14, 0.05, 0.01).at(0, 0.105, 0.14)
    return plinth + cornice + plaque + (carved + lantern).at(y=-0.058).scaled(1.25).at(y=0.2)


SPRITES = (
    Sprite("keeper_idle", _keeper, sides=8),
    Sprite("keeper_walk", lambda phase: _keeper(stride(phase), phase), frames=4, sides=8, fps=8),
    Sprite("statue", _statue, sides=8, radius=0.22),
)
