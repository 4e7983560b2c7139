"""Shots and impacts, drawn around the middle of their cells."""

from functools import partial

import numpy as np

import palette
from sculpt.flares import churn, flare, halo, sparks, star, tinted, white_hot
from sculpt.materials import RED, VIOLET

from .sheet import Sprite

effect = partial(Sprite, glow=1, centred=True, detail=2)


def _ripple(color, radius, spread, phase):
    """A ragged ring that has spread that share of the way out to the radius."""

    def paint(u, v):
        reach = np.hypot(u, v) * (1 + 0.12 * churn(u, v, phase, 0.2))
        heat = np.exp(-(((reach - spread) / 0.09) ** 2))
        return tinted(0.75 * heat, white_hot(color)), 0.8 * heat

    return flare(paint, radius)


def _bolt(phase):
    return (
        halo(palette.AMBER, 0.07, 0.8)
        + star(palette.AMBER, 0.07, points=6, spin=phase, core=0.45)
    )


def _shard(phase):
    return halo(VIOLET, 0.05, 1.0) + star(VIOLET, 0.05, spin=phase, core=0.33)


def _enemy_bolt(phase):
    return (
        halo(RED, 0.08, 1.3)
        + _ripple(RED, 0.08, 0.62, phase)
        + star(RED, 0.08, 5, phase, core=0.32)
    )


def _burst(phase):
    flash = star(
        palette.AMBER, 0.175 * (0.6, 1, 0.75, 0.45, 0.2)[round(5 * phase)], points=7, core=0.42
    )
    wave = _ripple(palette.AMBER, 0.175, 0.2 + 0.7 * phase, phase).faded(1 - phase)
    return (
        wave
        + flash.faded(1 - phase**2)
        + sparks(palette.AMBER, 0.175, 0.5 + 0.6 * phase).faded(1 - 0.5 * phase)
    )


SPRITES = (
    effect("bolt", _bolt, frames=4, fps=16, height=0.14),
    effect("shard", _shard, frames=4, fps=16, height=0.1),
    effect("enemy_bolt", _enemy_bolt, frames=4, fps=16, height=0.16),
    effect("spark", lambda: star(palette.AMBER, 0.02, core=0.45), height=0.04, detail=5),
    effect("burst", _burst, frames=5, fps=18, height=0.35),
)
