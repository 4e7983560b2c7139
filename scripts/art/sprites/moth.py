"""The moth: a brass body on wings of stained glass. The game lifts it off the floor."""

from math import cos, sin, tau

import palette
from sculpt.materials import BLACK_IRON, BRASS, COPPER, GOLD, STEEL, Material, glowing
from sculpt.model import Model, group
from sculpt.shapes import ball, curve, gear, plate, ribs, ring, rod, tube

from .clockwork import FURIOUS, Rest, collapse, enemy_sprites, eye, muzzle_flash, struck

HOVER = 0.215  # The middle of the body, with room below for the wings to beat.
GLASS = tuple(
    glowing(palette.rgb(color), palette.rgb(core), 0.85)
    for color, core in (("#ff9c28", "#ffc860"), ("#8c48e0", "#b888ff"), ("#28b8d0", "#70e8f0"))
)
DULL_GLASS = tuple(Material(glass.color * 0.55, gloss=0.9) for glass in GLASS)
FOREWING = curve([(0.07, 0.1), (0.19, 0.18), (0.29, 0.18), (0.27, 0.07), (0.2, -0.01)], 9)
HINDWING = curve([(0.18, -0.025), (0.21, -0.1), (0.16, -0.19), (0.08, -0.15), (0.035, -0.08)], 7)
RESTS = {
    "body": Rest((0, 0.04, 0.08), roll=78, yaw=15),
    "left wings": Rest((0.14, 0.055, -0.03), pitch=-72, roll=-15),
    "right wings": Rest((-0.14, 0.075, -0.03), pitch=-62, roll=25),
}


def _wing(edge: list[tuple[float, float]], glass: tuple[Material, ...]) -> Model:
    """Panes fan out from the root in two tiers, each leaded with brass."""
    wing = Model()
    for index in range(0, len(edge) - 2, 2):
        outer = edge[index : index + 3]
        inner = [(0.6 * x, 0.6 * y) for x, y in outer]
        wing += plate(glass[0], [(0, 0), *inner], 0.006)
        wing += plate(glass[1 + index // 2 % 2], outer + inner[::-1], 0.006)
        wing += tube(BLACK_IRON, [(x, y, 0.002) for x, y in inner], 0.005, links=2)
        wing += rod(BLACK_IRON, (0, 0, 0.002), (*outer[0], 0.002), 0.0045)
    return wing + tube(
        BRASS, [(x, y, 0) for x, y in [(0, 0), *edge, (0.01, -0.01)]], 0.007, links=16
    )


def _body(alarm: float | None) -> Model:
    abdomen = ball(BRASS, 0.034, 0.09, 0.034).embossed(ribs(0.022), 0.004).at(y=-0.085)
    sting = rod(STEEL, (0, -0.16, 0), (0, -0.205, 0.01), 0.01, 0.002)
    thorax = ball(COPPER, 0.044, 0.05, 0.04) + gear(GOLD, 0.028, 8).at(z=0.042)
    feeler = tube(GOLD, [(0.012, 0.1, 0), (0.03, 0.16, 0), (0.075, 0.195, 0)], 0.005, 0.009, 4)
    legs = group(
        tube(
            STEEL,
            [(0.03, y, 0.03), (0.065, y - 0.01, 0.05), (0.05, y - 0.05, 0.06)],
            0.004,
            links=3,
        )
        for y in (0.02, -0.015)
    )
    head = ball(BLACK_IRON, 0.042) + eye(0.026, alarm).at(z=0.032)
    return abdomen + sting + thorax + (feeler + legs).paired() + head.at(0, 0.075, 0.01)


def _pieces(fold: float, alarm: float | None = 0) -> dict[str, Model]:
    """`fold` is how far the wings have beaten towards the eye, from 0 to 1."""
    glass = DULL_GLASS if alarm is None else (FURIOUS, *GLASS[1:]) if alarm else GLASS
    eyespot = (ring(GOLD, 0.024, 0.006) + ball(BLACK_IRON, 0.022, 0.007, 0.022)).pitch(90)
    wings = _wing(FOREWING, glass) + _wing(HINDWING, glass) + eyespot.at(0.215, 0.12, 0.004)
    wings = wings.yaw(-62 * fold).roll(6 - 20 * fold).at(0.015, HOVER + 0.02 * fold)
    return {
        "body": _body(alarm).at(y=HOVER + 0.02 * fold),
        "left wings": wings,
        "right wings": wings.mirrored(),
    }


def _flap(phase: float) -> Model:
    return group(_pieces(0.5 - 0.45 * cos(tau * phase) + 0.12 * sin(tau * phase)).values())


def _warn(phase: float) -> Model:
    return group(_pieces(0.3 * phase, 0.6 + 0.8 * phase).values())


def _attack(phase: float) -> Model:
    flash = muzzle_flash(0.14 - 0.1 * phase).at(0, HOVER + 0.04, 0.2)
    return group(_pieces(0.9 - 1.2 * phase, 0.3).values()) + flash


def _flinch() -> Model:
    reeling = group(_pieces(0.55).values()).at(y=-HOVER).roll(20) + struck(0.16)
    return reeling.at(y=HOVER + 0.04)


def _die(phase: float) -> Model:
    return collapse(_pieces(0.15, None), RESTS, 0.42, phase)


SPRITES = enemy_sprites(
    "moth",
    idle=_flap,
    walk=_flap,
    warn=_warn,
    attack=_attack,
    flinch=_flinch,
    die=_die,
    walk_fps=14,
    sides=1,
    idle_fps=8,
    glow=0.6,
)
