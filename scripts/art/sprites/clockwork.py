"""What the automata share: the eye, the wind-up key, the way they die and their sheets."""

from dataclasses import dataclass
from functools import partial

import numpy as np

import palette
from sculpt.flares import flame, halo, smoke, sparks, star
from sculpt.materials import (
    BLACK_IRON, BRASS, COPPER, IRON, RED, RED_CORE, Material, glowing, lumps,
)
from sculpt.model import group, vector
from sculpt.shapes import ball, disc, gear, ring, rod

from .sheet import Sprite

DEAD_GLASS = Material(palette.SHADOW * 1.6, gloss=0.9)
WATCHING = glowing(palette.EMBER * 1.3, palette.FLAME_CORE, 1.0)
FURIOUS = glowing(RED, RED_CORE, 1.0)
DYING_FRAMES = 5


@dataclass(frozen=True)
class Rest:
    """Where the middle of a broken piece ends up, and how it has turned by then."""

    place: tuple
    pitch: float = 0
    roll: float = 0
    yaw: float = 0


def eye(radius, alarm, bezel=BRASS, flare=1.0):
    """A lens facing +z. It is dead when `alarm` is None and flares as it rises to 1."""
    glass = DEAD_GLASS if alarm is None else FURIOUS if alarm else WATCHING
    lens = (
        ring(bezel, radius * 1.12, radius * 0.24).pitch(90)
        + ball(glass, radius, radius, radius * 0.7)
    )
    if alarm:
        flash = halo(RED, radius * (3 + 2.5 * alarm), 0.9, shine=1.6)
        flash += star(RED, radius * (2 + 3.5 * alarm), core=0.2)
        lens += flash.scaled(flare).at(z=radius * 1.2)
    return lens


def wind_up_key(size, turn):
    """A butterfly key whose shaft leaves the origin towards -z."""
    wings = ring(BRASS, 0.42 * size, 0.14 * size).pitch(90).at(x=0.52 * size).paired()
    bow = (wings + ball(BRASS, 0.22 * size)).pitch(90).at(z=-1.2 * size)
    shaft = rod(IRON, (0, 0, 0), (0, 0, -1.2 * size), 0.14 * size)
    return (shaft + bow + disc(BRASS, 0.36 * size, 0.25 * size).pitch(90)).roll(turn)


def muzzle_flash(radius):
    return star(RED, radius, points=6, core=0.42) + halo(palette.AMBER, radius, 0.5, shine=1.5)


def struck(radius):
    return (sparks(palette.AMBER, radius, 1.0) + star(palette.AMBER, radius * 0.45)).in_front()


def _fallen(piece, rest, progress):
    middle = vector(*np.mean(piece.bounds(), axis=0))
    turned = piece.at(*-middle).pitch(rest.pitch * progress).roll(rest.roll * progress)
    # Pieces drift sideways at a steady speed but gather speed as they drop.
    travel = (vector(*rest.place) - middle) * vector(progress, progress**2, progress)
    return turned.yaw(rest.yaw * progress).at(*(middle + travel))


def _spilled_works(size, progress):
    """Cogs thrown out of the chest in arcs, landing on edge around the heap."""

    def cog(index):
        wheel = gear((BRASS, COPPER, IRON)[index % 3], size * (0.05 + 0.012 * (index * 2 % 3)))
        height = size * (0.6 * (1 - progress) + 1.1 * progress * (1 - progress) + 0.035)
        tumbling = wheel.pitch(-25 + 200 * (1 - progress)).yaw(40 * index)
        return tumbling.at(y=height, z=size * progress * (0.24 + 0.03 * (index % 3))).yaw(
            52 * index
        )

    return group(cog(index) for index in range(7))


def collapse(pieces, rests, size, phase):
    """The named pieces of an automaton `size` tall, on their way to the scrap heap."""
    frame = round(phase * DYING_FRAMES)
    progress = (0.08, 0.35, 0.65, 0.9, 1.0)[frame]
    wreck = group(_fallen(piece, rests[name], progress) for name, piece in pieces.items())
    wreck += _spilled_works(size, progress)
    if frame >= 3:
        cinders = ball(BLACK_IRON, 0.22 * size, 0.07 * size, 0.22 * size)
        wreck += cinders.embossed(lumps(0.03), 0.015)
    aftermath = (
        (struck(0.42 * size) + star(palette.AMBER, 0.3 * size, points=6).in_front()).at(
            y=0.6 * size
        ),
        (
            flame(0.5 * size, 0.2, 0.6, wildness=1.5).in_front()
            + struck(0.45 * size).at(y=0.1 * size)
        ).at(y=0.42 * size),
        (smoke(0.24 * size, 0.3).at(y=0.3 * size) + flame(0.4 * size, 0.6)).at(y=0.33 * size),
        smoke(0.22 * size, 0.7, 0.45).at(y=0.45 * size),
    )
    return wreck + aftermath[frame] if frame < len(aftermath) else wreck


def enemy_sprites(
    kind, *, idle, walk, warn, attack, flinch, die, walk_fps, sides=8, idle_fps=0, glow=0, detail=1
):
    sheet = partial(Sprite, sides=sides, detail=detail, colors=144)
    return (
        sheet(f"{kind}_idle", idle, frames=4 if idle_fps else 1, fps=idle_fps, glow=glow),
        sheet(f"{kind}_walk", walk, frames=4, fps=walk_fps, glow=glow),
        sheet(f"{kind}_warn", warn, frames=2, fps=8, glow=0.8),
        sheet(f"{kind}_attack", attack, frames=2, fps=8, glow=max(glow, 0.6)),
        sheet(f"{kind}_flinch", flinch, glow=glow),
        sheet(f"{kind}_die", die, frames=DYING_FRAMES, fps=10),
    )
