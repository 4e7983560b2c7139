"""The stalker: a gaunt automaton that steps out of portals, lit by the same runes."""

from math import sin, tau

import numpy as np

import palette
from noise import smoothstep
from sculpt.flares import flame, flare, halo, tinted, white_hot
from sculpt.materials import CRYSTAL, RED, SOOT, STEEL, metal
from sculpt.model import Model, group
from sculpt.shapes import ball, gear, lathe, plate, ring, rod, tube

from .clockwork import FURIOUS, Rest, collapse, enemy_sprites, eye, struck
from .lights import GHOST_FIRE

SLATE = metal(palette.rgb("#50648c"), palette.SHADOW, 0.4, gloss=0.6)
# An arm's lift from the shoulder, and its bend at the elbow, outwards in degrees.
Arm = tuple[float, float]
HANGING: Arm = (30, -26)
RESTS = {
    "head": Rest((0.1, 0.05, 0.12), roll=-60),
    "torso": Rest((-0.02, 0.06, 0), pitch=-50, roll=70),
    "left arm": Rest((0.12, 0.04, 0.02), pitch=-40, roll=75),
    "right arm": Rest((-0.13, 0.04, 0.08), pitch=-30, roll=-80),
    "legs": Rest((0, 0.05, -0.08), pitch=-70, yaw=60),
}


def _head(alarm: float | None) -> Model:
    light = SOOT if alarm is None else FURIOUS if alarm else CRYSTAL
    mask = plate(
        SLATE,
        [(0, -0.075), (0.05, 0.005), (0.035, 0.05), (-0.035, 0.05), (-0.05, 0.005)],
        0.05,
        0.018,
    )
    horn = tube(STEEL, [(0.03, 0.035, 0), (0.068, 0.07, 0), (0.055, 0.125, 0)], 0.012, 0.002, 4)
    slit = ball(light, 0.021, 0.008, 0.008).roll(28).at(0.022, 0.004, 0.024)
    head = mask + (horn + slit).paired() + ball(light, 0.005, 0.014, 0.006).at(0, 0.032, 0.024)
    return head + eye(0.016, alarm, SLATE, flare=1.2).at(0, 0.01, 0.025) if alarm else head


def _torso(alive: bool) -> Model:
    rune = CRYSTAL if alive else SOOT
    cage = group(
        ring(SLATE, radius, 0.008).scaled(1, 1, 0.6).pitch(25).at(y=y)
        for radius, y in ((0.072, 0.54), (0.066, 0.508), (0.052, 0.476), (0.034, 0.446))
    )
    heart = lathe(rune, [(0.002, 0.42), (0.042, 0.52), (0.002, 0.57)], facets=4).yaw(45)
    yoke = rod(SLATE, (0, 0.555, 0), (0.095, 0.575, 0), 0.014)
    yoke += rod(STEEL, (0.09, 0.575, 0), (0.14, 0.645, 0), 0.016, 0.002)
    spine = rod(SLATE, (0, 0.33, -0.01), (0, 0.62, -0.01), 0.011) + gear(STEEL, 0.036).at(y=0.365)
    torso = cage + heart + yoke.paired() + spine + ball(rune, 0.012).at(0, 0.365, 0.01)
    if alive:
        torso += halo(palette.CRYSTAL, 0.17, 0.22, shine=0.25).at(0, 0.52, 0.05)
    return torso


def _limb(length: float, alive: bool) -> Model:
    """A bone that hangs from the origin, with a rune cut down its front."""
    rune = CRYSTAL if alive else SOOT
    zigzag = [(0.005 * (-1) ** n, -length * (0.25 + 0.14 * n), 0.015) for n in range(5)]
    inlay = group(rod(rune, zigzag[n], zigzag[n + 1], 0.0042) for n in range(4))
    return ball(STEEL, 0.017) + rod(SLATE, (0, 0, 0), (0, -length, 0), 0.018, 0.012) + inlay


def _arm(pose: Arm, alive: bool) -> Model:
    claw = tube(
        CRYSTAL if alive else STEEL,
        [(0, 0, 0), (0.014, -0.08, 0), (-0.012, -0.17, 0)],
        0.011,
        0.003,
        4,
    )
    hand = ball(SLATE, 0.02) + group(claw.roll(spread) for spread in (-20, 0, 20))
    forearm = _limb(0.14, alive) + hand.at(y=-0.14)
    arm = _limb(0.14, alive) + forearm.roll(pose[1]).at(y=-0.14)
    return arm.roll(pose[0]).at(0.095, 0.565, 0.03)


def _leg(lift: float, alive: bool) -> Model:
    shin = _limb(0.12, alive) + rod(STEEL, (0, -0.12, 0), (0, -0.19, 0), 0.01, 0.003)
    leg = _limb(0.16, alive) + shin.roll(-16).pitch(85 * lift).at(y=-0.16)
    return leg.pitch(-55 * lift).roll(12).at(0.03, 0.345)


def _pieces(
    arms: tuple[Arm, Arm] = (HANGING, HANGING), step: float = 0, alarm: float | None = 0
) -> dict[str, Model]:
    """`step` lifts the left leg towards 1 and the right towards -1."""
    alive = alarm is not None
    legs = _leg(max(step, 0), alive) + _leg(max(-step, 0), alive).mirrored()
    return {
        "head": _head(alarm).roll(6 * step).at(0, 0.63, 0.05),
        "torso": _torso(alive),
        "left arm": _arm(arms[0], alive),
        "right arm": _arm(arms[1], alive).mirrored(),
        "legs": legs,
    }


def _slash() -> Model:
    """Three curved cuts across the height of the eye."""

    def paint(u: np.ndarray, v: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        along, across = 0.87 * u - 0.5 * v, 0.5 * u + 0.87 * v
        taper = np.maximum(1 - (along / 0.95) ** 2, 1e-3)
        cuts = [np.abs(across + 0.3 * along**2 - at) for at in (-0.14, 0.06, 0.26)]
        heat = smoothstep(0.085, 0, np.min(cuts, axis=0) / taper) * smoothstep(0, 0.2, taper)
        return tinted(heat, white_hot(palette.CRYSTAL)), 1.8 * heat

    return flare(paint, 0.4).in_front().at(y=0.48)


def _idle() -> Model:
    return group(_pieces().values())


def _walk(phase: float) -> Model:
    step = sin(tau * (phase + 0.07))
    arms = ((32 - 10 * step, -28), (32 + 10 * step, -28))
    return group(_pieces(arms, step).values()).roll(2 * step)


def _warn(phase: float) -> Model:
    raised = (92 + 24 * phase, 62)
    glare = halo(RED, 0.22, 0.4).at(0, 0.58, 0.1)
    return group(_pieces((raised, raised), alarm=0.6 + 0.8 * phase).values()) + glare


def _attack(phase: float) -> Model:
    arms = ((25, -10), (-45, -10)) if phase else ((45, -20), (110, -30))
    return group(_pieces(arms, 0.4, 0.3).values()) + _slash().faded(1 - 0.4 * phase)


def _flinch() -> Model:
    return group(_pieces(((70, 50), (55, 30)), -0.5).values()).roll(8) + struck(0.16).at(y=0.5)


def _die(phase: float) -> Model:
    escaping = flame(0.5, phase, stops=GHOST_FIRE).faded(max(0.8 - phase, 0)).at(y=0.25)
    return collapse(_pieces(alarm=None), RESTS, 0.6, phase) + escaping


SPRITES = enemy_sprites(
    "stalker",
    idle=_idle,
    walk=_walk,
    warn=_warn,
    attack=_attack,
    flinch=_flinch,
    die=_die,
    walk_fps=9,
    sides=1,
    glow=0.8,
    detail=2,
)
