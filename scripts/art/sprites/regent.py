"""The regent: an eclipse in a corona of mirrors, borne on a hovering armillary sphere."""

from math import sin, tau

import numpy as np

import palette
from noise import smoothstep
from sculpt.flares import flame, flare, halo, sparks, star, tinted
from sculpt.materials import (
    BLACK_IRON,
    BRASS,
    COPPER,
    GOLD,
    OLD_BRASS,
    RED,
    SOOT,
    STEEL,
    Material,
    glowing,
)
from sculpt.model import Model, group
from sculpt.shapes import ball, disc, flutes, gear, lathe, plate, ring, rod, studs, tube

from .clockwork import DEAD_GLASS, DYING_FRAMES, FURIOUS, Rest, collapse, muzzle_flash
from .sheet import Sprite

FACE_HEIGHT, FACE_RADIUS, BODY_HEIGHT = 1.17, 0.27, 0.48
PETALS = 16
UMBRA = Material(palette.SHADOW * 0.4, mottle=0.05)
BRIGHT_FACET = glowing(palette.rgb("#e4f0ff"), palette.WHITE, 0.7)
DIM_FACET = glowing(palette.rgb("#7c9cc8"), palette.rgb("#9cb8dc"), 0.6)
IRIS = glowing(RED * 0.95, palette.rgb("#ff7040"), 1.0)
SEARED = glowing(palette.rgb("#fff4dc") * 1.3, palette.WHITE, 0.72)
CORONA = ((0, palette.EMBER), (0.5, palette.AMBER), (1, palette.FLAME_CORE))
RESTS = {
    "face": Rest((0.1, 0.2, -0.1), pitch=-42, roll=30),
    "cage": Rest((-0.2, 0.13, 0), pitch=15, roll=12),
    "spindle": Rest((0.1, 0.08, 0.25), roll=82),
    "left arm": Rest((0.42, 0.08, 0.1), pitch=-50, roll=70),
    "right arm": Rest((-0.45, 0.08, 0.2), pitch=-50, roll=-70),
    **{
        f"petal {n}": Rest(
            (-0.6 * sin(tau * n / PETALS), 0.05, 0.3 - 0.04 * n), pitch=-60, roll=47 * n % 140
        )
        for n in range(PETALS)
    },
}


def _petal(length: float) -> Model:
    half = [(0, 0), (0.03, 0), (0.058, 0.35 * length), (0, length)]
    facets = plate(BRIGHT_FACET, half, 0.012).mirrored() + plate(DIM_FACET, half, 0.012)
    edge = group(rod(GOLD, (*half[n], 0), (*half[n + 1], 0), 0.008) for n in (1, 2))
    return facets + edge.paired()


def _corona(color: np.ndarray | None) -> Model:
    def paint(u: np.ndarray, v: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        heat = smoothstep(1, 0.45, np.hypot(u, v))
        return tinted(heat, CORONA) if color is None else color[:, None, None], heat

    return flare(paint, 0.53).at(z=-0.25)


def _face(alarm: float | None) -> Model:
    rim = ring(GOLD, FACE_RADIUS, 0.016) + studs(STEEL, FACE_RADIUS, 32, 0.008).at(y=0.014)
    face = (disc(UMBRA, FACE_RADIUS, 0.04) + rim).pitch(90)
    gape = 0.088 + 0.035 * (alarm or 0)
    lid = [(-0.17, 0, 0.03), (-0.08, 0.8 * gape, 0.04), (0.08, 0.8 * gape, 0.04), (0.17, 0, 0.03)]
    lids = tube(BRASS, lid, 0.009)
    glass = DEAD_GLASS if alarm is None else FURIOUS if alarm else IRIS
    face += lids + lids.roll(180) + ball(glass, 0.105, 0.9 * gape, 0.04).at(z=0.02)
    face += ball(SOOT, 0.016, 0.75 * gape, 0.012).at(z=0.056)
    if alarm is not None:
        face += halo(RED, 0.2 + 0.25 * alarm, 0.3 + 0.4 * alarm, shine=0.8 * alarm).at(z=0.08)
    return face + star(RED, 0.4 * alarm, core=0.2).at(z=0.1) if alarm else face


def _cage(turn: float, slump: float) -> Model:
    """The rings, which fall flat into one another as `slump` rises to 1."""
    band = disc(BRASS, 0.36, 0.05).cut(disc(SOOT, 0.335, 0.1)) + studs(STEEL, 0.36, 24, 0.009)
    standing = 1 - 0.85 * slump
    hoops = ring(GOLD, 0.32, 0.014).pitch(90 * standing)
    hoops += ring(COPPER, 0.29, 0.013).pitch(90 * standing).yaw(30 + turn).around(2)
    hoops += ring(OLD_BRASS, 0.29, 0.013).pitch(90 * standing).yaw(120 + turn)
    orbit = ring(GOLD, 0.25, 0.011) + ball(STEEL, 0.034).at(z=0.25).yaw(turn).around(4)
    return band.pitch(14).roll(-16) + hoops + orbit.pitch(25).roll(35 * standing)


def _spindle(alarm: float | None) -> Model:
    heart = ball(DEAD_GLASS if alarm is None else IRIS, 0.06).at(z=0.03) + gear(BRASS, 0.15, 14)
    neck = lathe(BRASS, [(0.09, 0.3), (0.04, 0.35), (0.04, 0.42)]).embossed(flutes(12), 0.004)
    keel = lathe(BRASS, [(0.003, -0.42), (0.03, -0.36), (0.1, -0.3)]).embossed(flutes(12), 0.004)
    return heart + neck + keel + rod(BLACK_IRON, (0, -0.3, -0.03), (0, 0.45, -0.03), 0.022)


def _arm(lift: float) -> Model:
    arm = tube(BRASS, [(0, 0, 0), (0.17, 0.02, 0), (0.27, -0.1, 0)], 0.026, 0.018, 5)
    blades = group(_petal(0.26).roll(180 + spread) for spread in (-24, 24)) + _petal(0.34).roll(
        180
    ).at(z=0.02)
    hand = (blades + ball(COPPER, 0.04).at(z=0.02)).at(0.27, -0.1)
    return (
        (arm + hand + gear(COPPER, 0.075).at(z=0.03)).roll(lift).at(0.23, BODY_HEIGHT + 0.25, 0.1)
    )


def _pieces(
    phase: float = 0, lift: float = 0, alarm: float | None = 0, slump: float = 0
) -> dict[str, Model]:
    flare_out = FACE_RADIUS + 0.04 * (alarm or 0)
    petals = {
        f"petal {n}": _petal(0.19 if n % 2 else 0.26)
        .at(y=flare_out)
        .roll(360 / PETALS * (n + 2 * phase))
        for n in range(PETALS)
    }
    head = {"face": _face(alarm), **petals}
    if alarm is not None:
        head["face"] += _corona(RED if alarm else None)
    return {
        **{name: piece.at(y=FACE_HEIGHT) for name, piece in head.items()},
        "cage": _cage(90 * phase, slump).at(y=BODY_HEIGHT),
        "spindle": _spindle(alarm).at(y=BODY_HEIGHT),
        "left arm": _arm(lift),
        "right arm": _arm(lift).mirrored(),
    }


def _idle() -> Model:
    return group(_pieces().values())


def _walk(phase: float) -> Model:
    bob = sin(tau * phase)
    return group(_pieces(phase, 4 * bob).values()).at(y=0.01 * bob)


def _warn(phase: float) -> Model:
    return group(_pieces(lift=40 + 24 * phase, alarm=0.6 + 0.8 * phase).values())


def _attack() -> Model:
    flash = muzzle_flash(0.34).at(0, BODY_HEIGHT, 0.45)
    return group(_pieces(lift=18, alarm=0.5).values()) + flash


def _flinch() -> Model:
    seared = group(_pieces(lift=30, alarm=None).values()).made_of(SEARED, SOOT)
    burn = star(palette.FLAME_CORE, 0.42, 8, core=0.3) + sparks(palette.AMBER, 0.55, 1.0)
    glare = _corona(palette.WHITE).faded(0.7).at(y=FACE_HEIGHT)
    return (seared + glare).roll(4) + burn.in_front().at(y=BODY_HEIGHT)


def _die(phase: float) -> Model:
    wreck = collapse(_pieces(lift=20, alarm=None, slump=1.25 * phase), RESTS, 1.5, phase)
    embers = flame(0.22, 0.3).at(-0.2, 0.1, 0.1) if phase > 0.5 else Model()
    return wreck + embers


SPRITES = (
    Sprite("regent_idle", _idle, glow=0.7, colors=160),
    Sprite("regent_walk", _walk, frames=3, fps=6, glow=0.7, colors=160),
    Sprite("regent_warn", _warn, frames=2, fps=8, glow=0.8, colors=160),
    Sprite("regent_attack", _attack, glow=0.8, colors=160),
    Sprite("regent_flinch", _flinch, glow=1, colors=96),
    Sprite("regent_die", _die, frames=DYING_FRAMES, fps=6, glow=0.5, colors=128),
)
