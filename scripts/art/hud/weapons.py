"""The two weapons in hand, posed to point up and left towards the middle of the screen."""

from dataclasses import replace

import numpy as np

import palette
from sculpt.flares import flame, halo, sparks, star
from sculpt.materials import (BRASS, COPPER, CRYSTAL, GOLD, IRON, LAMP_GLASS, OAK, SILVER, SOOT, VIOLET,
                              Material)
from sculpt.model import Model, group
from sculpt.shapes import ball, box, disc, flutes, gear, lathe, ribs, ring, rod, studs, tube, turned
from sprites.pickups import prism_gun

from .hand import gloved_hand

FLAME_HEIGHT = 0.135


def _lit_by_the_flame(p):
    return np.clip(1.35 - 17 * np.hypot(p[1] - FLAME_HEIGHT, 0.7 * (p[0] + 0.01)), 0.3, 1.1)


FAR_PANES = Material(palette.AMBER * (1, 0.78, 0.5), grain=(0.008, 0.02, 0.008), mottle=0.1, emission=0.9,
                     core=palette.AMBER * 0.8, pattern=_lit_by_the_flame)


def _reservoir():
    font = turned(BRASS, [(0.014, 0.046), (0.036, 0.056), (0.052, 0.078)]).embossed(flutes(18), 0.0014)
    gallery = (disc(BRASS, 0.056, 0.018) + ring(GOLD, 0.056, 0.0028).at(y=0.009) + ring(GOLD, 0.056, 0.0028).at(y=-0.008)
               + studs(COPPER, 0.056, 24, 0.0026) + studs(CRYSTAL, 0.055, 6, 0.0052))
    burner = lathe(COPPER, [(0.022, 0.094), (0.01, 0.102), (0.013, 0.11)])
    wick_wheel = gear(GOLD, 0.012, 8).at(z=0.072) + rod(IRON, (0, 0, 0.05), (0, 0, 0.073), 0.0025)
    return font + gallery.at(y=0.086) + burner + wick_wheel.yaw(-90).at(y=0.086)


def _cage():
    post = rod(BRASS, (0, 0.095, 0.052), (0, 0.19, 0.061), 0.0034) + ball(GOLD, 0.0052).at(0, 0.14, 0.0565)
    half_arch = tube(BRASS, [(0.028, 0.16, 0.05), (0.02, 0.176, 0.051), (0, 0.187, 0.053)], 0.0018, links=4)
    return (post.yaw(30) + half_arch.paired()).around(6)


def _roof():
    eaves = lathe(BRASS, [(0.058, 0.187), (0.062, 0.192), (0.06, 0.197)], facets=6)
    dome = turned(COPPER, [(0.054, 0.195), (0.044, 0.212), (0.026, 0.223), (0.017, 0.236)])
    hips = tube(GOLD, [(0, 0.198, 0.066), (0, 0.214, 0.044), (0, 0.225, 0.026), (0, 0.236, 0.018)], 0.0026, links=5)
    finials = lathe(GOLD, [(0.003, 0), (0.0055, 0.006), (0.001, 0.018)]).at(0, 0.197, 0.067)
    chimney = disc(BRASS, 0.018, 0.016).at(y=0.242) + studs(LAMP_GLASS, 0.0165, 10, 0.0034).at(y=0.242)
    cowl = lathe(BRASS, [(0.025, 0.249), (0.012, 0.257), (0.004, 0.262)]) + ring(GOLD, 0.012, 0.0028).pitch(90).at(y=0.272)
    return eaves + dome + (hips + finials).yaw(30).around(6) + chimney + cowl


def _bullseye():
    """The lens hood on the front, which gathers the flame into a ray."""
    hood = lathe(BRASS, [(0.028, 0.056), (0.028, 0.08), (0.036, 0.104), (0.036, 0.112)])
    bands = ring(GOLD, 0.036, 0.0035).at(y=0.111) + disc(IRON, 0.031, 0.012).embossed(flutes(22), 0.0008).at(y=0.076)
    return (hood + bands + studs(SILVER, 0.034, 14, 0.002).at(y=0.099)).pitch(90).at(y=0.14)


def _close_up(model):
    """Gives the metals a finer patina than they need as sprites."""
    return Model(tuple(replace(part, material=replace(part.material, grain=(0.009,) * 3, mottle=0.06))
                       if part.material.metal else part for part in model.parts), model.flares)


def held_lantern(firing):
    grip = disc(OAK, 0.015, 0.1).embossed(ribs(0.008), 0.0008) + ball(BRASS, 0.019, 0.014, 0.019).at(y=-0.055)
    lantern = grip + _reservoir() + _cage() + _roof() + _bullseye()
    fire = (halo(palette.AMBER, 0.06, 0.5, shine=0.5).at(y=FLAME_HEIGHT)
            + flame(0.095 if firing else 0.08, 0.3, 0.5 if firing else 0.34, wildness=0.6).at(y=0.11))
    if firing:
        fire += (star(palette.AMBER, 0.125, points=8, spin=0.3, core=0.45) + sparks(palette.AMBER, 0.125, 1)).at(0, 0.15, 0.12)
        fire += (halo(palette.FLAME_CORE, 0.085, 0.6, shine=0.9) + star(palette.AMBER, 0.1)).at(0.02, FLAME_HEIGHT, -0.04)
    # Only the far panes are modelled, so that the flame shows through the near ones.
    panes = lathe(FAR_PANES, [(0.044, 0.094), (0.052, 0.19)], facets=6).yaw(220)
    panes = panes.cut(box(SOOT, 0.2, 0.3, 0.2).at(0, 0.14, 0.1) + disc(SOOT, 0.04, 0.3).at(y=0.14))
    held = (_close_up(lantern) + fire + gloved_hand(droop=38)).yaw(220) + panes
    return held.pitch(16 if firing else 11).roll(3).at(0.01, -0.095 if firing else -0.085)


def held_prism(firing):
    gun = _close_up(prism_gun()).scaled(1.25)
    if firing:
        gun += (star(VIOLET, 0.11, points=7, core=0.42) + sparks(VIOLET, 0.11, 1)).at(z=0.29)
        gun += (halo(VIOLET, 0.09, 0.6, shine=1.4) + star(VIOLET, 0.08)).at(0.025, 0.025, 0.07)
    held = gun + gloved_hand(droop=14).pitch(20).at(0, -0.082, -0.022)
    return held.yaw(212).pitch(31 if firing else 26).at(0.045, -0.04 if firing else -0.03, 0.02 if firing else 0)
