"""The shieldbearer: a squat automaton behind a mirror, with its mainspring bare at the back."""

from math import cos, sin, tau

import numpy as np

import palette
from noise import smoothstep
from sculpt.flares import halo, star
from sculpt.materials import (
    BLACK_IRON,
    BRASS,
    COPPER,
    GOLD,
    IRON,
    RED,
    SOOT,
    STEEL,
    Material,
    glowing,
)
from sculpt.model import Model, group
from sculpt.shapes import ball, box, curve, disc, gear, plate, ring, rod, tube

from .clockwork import Rest, collapse, enemy_sprites, eye, struck
from .gait import STANDING, jointed_leg, leg_drop, stride

LEG_LENGTHS = (0.1, 0.1)
SHIELD_EDGE = curve([(0, -0.33), (0.17, -0.25), (0.25, -0.03), (0.255, 0.3)], 7) + [(0.1, 0.31)]
SHIELD = SHIELD_EDGE + [(-x, y) for x, y in reversed(SHIELD_EDGE[1:])]
SPRING = glowing(palette.rgb("#ff7c14") * 1.3, palette.FLAME_CORE, 1.0)
RESTS = {
    "shield": Rest((-0.06, 0.09, 0.08), pitch=-74, yaw=25),
    "body": Rest((0.13, 0.13, -0.12), pitch=50, roll=-30),
    "head": Rest((0.27, 0.05, 0.12), roll=-70),
    "left leg": Rest((0.1, 0.05, 0.22), pitch=-85, yaw=60),
    "right leg": Rest((-0.2, 0.05, -0.14), pitch=-90, yaw=-120),
}


def _reflections(points: np.ndarray) -> np.ndarray:
    """A flat mirror would shade evenly, so the sky and its slanting glints are painted on."""
    slant = points[1] - 1.1 * points[0]
    bars = ((0.17, 0.06), (0.05, 0.016), (-0.2, 0.03))
    glints = sum(smoothstep(width + 0.012, width, np.abs(slant - at)) for at, width in bars)
    return 0.8 + 0.6 * points[1] + 0.6 * glints


MIRROR = Material(
    palette.rgb("#c0dcf8"),
    mottle=0.01,
    gloss=0.9,
    emission=0.85,
    core=palette.rgb("#a8c8e8"),
    pattern=_reflections,
)


def _shield() -> Model:
    edges = zip(SHIELD, SHIELD[1:] + SHIELD[:1], strict=True)
    rim = group(rod(GOLD, (*start, 0.006), (*end, 0.006), 0.015) for start, end in edges)
    rim += group(ball(STEEL, 0.02).at(x, y, 0.014) for x, y in SHIELD[::3])
    back = plate(BLACK_IRON, SHIELD, 0.016).at(z=-0.014)
    back += group(box(IRON, 0.46, 0.04, 0.02).at(0, y, -0.026) for y in (-0.04, 0.18))
    return plate(MIRROR, SHIELD, 0.016) + rim + back


def _body(works: float, alive: bool) -> Model:
    """The spring is a cone, so that it stands out from the side as well as from behind."""
    turns = np.linspace(0, 1, 40)
    angles, radii = 3.2 * tau * turns + works, 0.125 - 0.105 * turns
    coil = np.c_[radii * np.cos(angles), radii * np.sin(angles), -0.09 - 0.17 * turns]
    spring = tube(SPRING if alive else STEEL, coil, 0.0115, links=36)
    if alive:
        spring += halo(palette.AMBER, 0.2, 0.35, shine=0.4).at(z=-0.17)
    barrel = disc(IRON, 0.155, 0.15, 0.03) + disc(SOOT, 0.135, 0.02).at(y=-0.072)
    barrel += ring(BRASS, 0.15, 0.012).at(y=-0.06)
    arm = tube(IRON, [(0.15, 0.06, 0), (0.21, -0.03, 0.06), (0.15, 0, 0.125)], 0.022, links=4)
    arm += ball(COPPER, 0.05).at(0.16, 0.07) + gear(STEEL, 0.055).yaw(90).at(0.16, -0.06, -0.01)
    return barrel.pitch(90) + spring + arm.paired() + rod(IRON, (0, 0, 0), (0, 0, -0.27), 0.01)


def _head(alarm: float | None) -> Model:
    neck = rod(IRON, (0, -0.2, -0.07), (0, 0, -0.01), 0.02) + ring(COPPER, 0.026, 0.01).at(
        0, -0.1, -0.04
    )
    return neck + ball(BRASS, 0.066, 0.056, 0.06) + eye(0.034, alarm, BLACK_IRON).at(z=0.05)


def _leg(bends: tuple[int, int]) -> Model:
    thigh = rod(IRON, (0, 0, 0), (0, -0.1, 0), 0.028, 0.02)
    shin = ball(COPPER, 0.034) + rod(BRASS, (0, -0.02, 0), (0, -0.09, 0), 0.026, 0.034)
    foot = box(IRON, 0.085, 0.04, 0.13, 0.015).at(0, -0.015, 0.02)
    return jointed_leg(thigh, shin, foot, LEG_LENGTHS, bends)


def _pieces(
    step: float | None = None, thrust: float = 0, tilt: float = 0, alarm: float | None = 0
) -> dict[str, Model]:
    legs = STANDING if step is None else stride(step)
    hips, sway = leg_drop(legs, *LEG_LENGTHS) + 0.035, 2.5 * sin(tau * (step or 0))
    # Sprites have no perspective, so a shield that is thrust out is made larger instead.
    shield = _shield().scaled(1 + thrust).pitch(tilt).roll(sway)
    return {
        "shield": shield.at(0, hips + 0.14 + 0.3 * thrust, 0.18 + 0.6 * thrust),
        "body": _body(tau * (step or 0), alarm is not None).at(0, hips + 0.17, 0.4 * thrust),
        "head": _head(alarm).at(0, hips + 0.515 + 0.45 * thrust, 0.08 + 0.4 * thrust),
        "left leg": _leg(legs[0]).at(0.1, hips),
        "right leg": _leg(legs[1]).at(-0.1, hips),
    }


def _idle() -> Model:
    return group(_pieces().values())


def _walk(phase: float) -> Model:
    return group(_pieces(phase, tilt=2 * cos(2 * tau * phase)).values())


def _warn(phase: float) -> Model:
    glare = halo(RED, 0.3, 0.5 + 0.6 * phase).at(0, 0.45, 0.3)
    return group(_pieces(thrust=-0.05, tilt=-8, alarm=0.6 + 0.8 * phase).values()) + glare


def _attack(phase: float) -> Model:
    flash = star(RED, 0.28 - 0.26 * phase, 6, core=0.35).at(0, 0.42, 0.38)
    return group(_pieces(thrust=0.18 - 0.2 * phase, tilt=5, alarm=0.3).values()) + flash


def _flinch() -> Model:
    return group(_pieces(tilt=12).values()).roll(6) + struck(0.26).at(0, 0.45, -0.15)


def _die(phase: float) -> Model:
    return collapse(_pieces(alarm=None), RESTS, 0.8, phase)


SPRITES = enemy_sprites(
    "shieldbearer",
    idle=_idle,
    walk=_walk,
    warn=_warn,
    attack=_attack,
    flinch=_flinch,
    die=_die,
    walk_fps=6,
    glow=0.6,
)
