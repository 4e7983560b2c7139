"""The two weapons in hand, posed to point up and left towards the middle of the screen."""

from dataclasses import replace

import numpy as np

import palette
from sculpt.flares import flame, halo, sparks, star
from sculpt.materials import (
    BLACK_IRON, BRASS, COPPER, CRIMSON, CRYSTAL, GOLD, IRON, LAMP_GLASS, OLD_BRASS, SILVER, SOOT,
    VIOLET, Material,
)
from sculpt.model import Model
from sculpt.shapes import ball, box, disc, flutes, gear, lathe, ribs, ring, rod, studs, tube, turned
from sprites.pickups import prism_gun

from .hand import gloved_hand

FLAME_HEIGHT = 0.135


def _lit_by_the_flame(p):
    return np.clip(1.15 - 17 * np.hypot(p[1] - FLAME_HEIGHT, 0.7 * (p[0] + 0.01)), 0.22, 0.9)


FAR_PANES = Material(
    palette.AMBER * (1, 0.78, 0.5),
    grain=(0.008, 0.02, 0.008),
    mottle=0.1,
    emission=0.9,
    core=palette.AMBER * 0.8,
    pattern=_lit_by_the_flame,
)


def _reservoir():
    font = turned(BRASS, [(0.014, 0.046), (0.036, 0.056), (0.052, 0.078)]).embossed(
        flutes(18), 0.0014
    )
    gallery = (
        disc(BLACK_IRON, 0.056, 0.018)
        + ring(GOLD, 0.056, 0.0028).at(y=0.009)
        + ring(GOLD, 0.056, 0.0028).at(y=-0.008)
        + studs(BRASS, 0.056, 24, 0.0026)
        + studs(CRYSTAL, 0.055, 6, 0.0052)
    )
    burner = lathe(COPPER, [(0.022, 0.094), (0.01, 0.102), (0.013, 0.11)])
    wick_wheel = gear(GOLD, 0.012, 8).at(z=0.072) + rod(IRON, (0, 0, 0.05), (0, 0, 0.073), 0.0025)
    return font + gallery.at(y=0.086) + burner + wick_wheel.yaw(-90).at(y=0.086)


def _cage():
    post = (
        rod(OLD_BRASS, (0, 0.095, 0.052), (0, 0.19, 0.061), 0.0034)
        + ball(GOLD, 0.0052).at(0, 0.14, 0.0565)
    )
    half_arch = tube(
        BLACK_IRON, [(0.028, 0.16, 0.05), (0.02, 0.176, 0.051), (0, 0.187, 0.053)], 0.0018, links=4
    )
    return (post.yaw(30) + half_arch.paired()).around(6)


def _roof():
    eaves = lathe(OLD_BRASS, [(0.058, 0.187), (0.062, 0.192), (0.06, 0.197)], facets=6)
    dome = turned(
        COPPER, [(0.054, 0.195), (0.044, 0.212), (0.026, 0.223), (0.017, 0.236)]
    ).embossed(ribs(0.006), 0.0006)
    hips = tube(
        GOLD,
        [(0, 0.198, 0.066), (0, 0.214, 0.044), (0, 0.225, 0.026), (0, 0.236, 0.018)],
        0.0026,
        links=5,
    )
    finials = lathe(GOLD, [(0.003, 0), (0.0055, 0.006), (0.001, 0.018)]).at(0, 0.197, 0.067)
    chimney = (
        disc(BLACK_IRON, 0.018, 0.016).at(y=0.242)
        + studs(LAMP_GLASS, 0.0165, 10, 0.0034).at(y=0.242)
    )
    cowl = (
        lathe(BRASS, [(0.025, 0.249), (0.012, 0.257), (0.004, 0.262)])
        + ring(GOLD, 0.012, 0.0028).pitch(90).at(y=0.272)
    )
    return eaves + dome + (hips + finials).yaw(30).around(6) + chimney + cowl


def _bullseye():
    """The lens hood on the front, which gathers the flame into a ray."""
    hood = lathe(BRASS, [(0.028, 0.056), (0.028, 0.08), (0.036, 0.104), (0.036, 0.112)])
    bands = (
        ring(GOLD, 0.036, 0.0035).at(y=0.111)
        + disc(IRON, 0.031, 0.012).embossed(flutes(22), 0.0008).at(y=0.076)
    )
    return (hood + bands + studs(SILVER, 0.034, 14, 0.002).at(y=0.099)).pitch(90).at(y=0.14)


def _close_up(model):
    """Gives the metals a finer patina than they need as sprites."""
    return Model(
        tuple(
            replace(part, material=replace(part.material, grain=(0.009,) * 3, mottle=0.06))
            if part.material.metal
            else part
            for part in model.parts
        ),
        model.flares,
    )


def held_lantern(firing):
    grip = (
        disc(CRIMSON, 0.016, 0.1).embossed(ribs(0.008), 0.0008)
        + ball(BRASS, 0.019, 0.014, 0.019).at(y=-0.055)
    )
    lantern = grip + _reservoir() + (_cage() + _roof()).yaw(-34) + _bullseye()
    fire = (
        halo(palette.AMBER, 0.07, 0.45, shine=0.3).at(y=FLAME_HEIGHT)
        + flame(0.095 if firing else 0.08, 0.3, 0.5 if firing else 0.34, wildness=0.6).at(y=0.11)
        + halo(palette.WHITE, 0.022, 0.8).at(y=0.126).in_front()
    )
    if firing:
        fire += (
            sparks(palette.AMBER, 0.115, 1)
            + star(palette.AMBER, 0.115, points=8, spin=0.3, core=0.45)
        ).at(0, 0.15, 0.12)
        fire += (
            halo(palette.FLAME_CORE, 0.085, 0.6, shine=0.4) + star(palette.AMBER, 0.09, core=0.2)
        ).at(0.02, FLAME_HEIGHT, -0.04)
    # Only the far panes are modelled, so that the flame shows through the near ones.
    panes = lathe(FAR_PANES, [(0.044, 0.094), (0.052, 0.19)], facets=6).yaw(186)
    panes = panes.cut(box(SOOT, 0.2, 0.3, 0.2).at(0, 0.14, 0.1) + disc(SOOT, 0.04, 0.3).at(y=0.14))
    held = (_close_up(lantern) + fire + gloved_hand(droop=52)).yaw(220) + panes
    return (
        held.pitch(16 if firing else 11)
        .roll(2)
        .scaled(1.05)
        .at(0.012, -0.116 if firing else -0.108)
    )


def held_prism(firing):
    gun = _close_up(prism_gun()).scaled(1.25)
    if firing:
        gun += (sparks(VIOLET, 0.088, 1) + star(VIOLET, 0.088, points=7, core=0.45)).at(z=0.29)
        gun += (halo(VIOLET, 0.09, 0.6, shine=0.6) + star(VIOLET, 0.07, core=0.18)).at(
            0.025, 0.025, 0.07
        )
    held = gun + gloved_hand(droop=42).pitch(20).at(0, -0.082, -0.022)
    return (
        held.yaw(212)
        .pitch(29 if firing else 24)
        .scaled(1.06)
        .at(0.022, -0.046 if firing else -0.04, 0.02 if firing else 0)
    )
