"""The warden: a hulk of dark iron and gold, with a furnace in its chest and cannons for arms."""

from math import cos, sin, tau

import palette
from sculpt.flares import flame, halo, star
from sculpt.materials import BLACK_IRON, COPPER, GOLD, IRON, LAMP_OIL, MIDNIGHT, RED, SOOT, STEEL
from sculpt.model import Model, group
from sculpt.shapes import (
    ball, box, disc, flutes, gear, lathe, plate, ribs, ring, rod, studs, tube, turned,
)

from .clockwork import FURIOUS, Rest, collapse, enemy_sprites, eye, muzzle_flash, struck
from .gait import jointed_leg, leg_drop, stride

LEG_LENGTHS, ANKLE_HEIGHT = (0.158, 0.155), 0.05
PLANTED = ((14, 26), (14, 26))
RESTS = {
    "head": Rest((0.13, 0.06, 0.22), pitch=-15, roll=-35, yaw=20),
    "torso": Rest((0, 0.13, -0.06), pitch=-48, roll=14),
    "hips": Rest((-0.06, 0.04, 0.14), pitch=-70),
    "left arm": Rest((0.21, 0.075, -0.02), pitch=-30, roll=65, yaw=10),
    "right arm": Rest((-0.2, 0.1, 0.02), pitch=-75, roll=-30, yaw=-20),
    "left leg": Rest((0.08, 0.05, 0.1), pitch=-85, yaw=50),
    "right leg": Rest((-0.1, 0.05, -0.13), pitch=-90, yaw=-130),
}


def _head(alarm):
    helm = turned(IRON, [(0.056, 0), (0.06, 0.04), (0.052, 0.08), (0.008, 0.108)])
    visor = ball(SOOT, 0.05, 0.022, 0.036).at(y=0.05, z=0.03)
    crown = ring(GOLD, 0.052, 0.007).at(y=0.08)
    crown += rod(GOLD, (0, 0.08, 0.05), (0, 0.135, 0.06), 0.012, 0.002).around(7)
    jaw = group(
        box(GOLD, 0.009, 0.036, 0.014).at(y=0.008, z=0.06).yaw(turn) for turn in range(-45, 46, 18)
    )
    return helm + visor + crown + jaw + eye(0.022, alarm, BLACK_IRON).at(y=0.052, z=0.06)


def _furnace(alarm):
    fire = SOOT if alarm is None else FURIOUS if alarm else LAMP_OIL
    bars = group(
        box(BLACK_IRON, 0.011, height, 0.012).at(x, 0, 0.018)
        for x, height in ((-0.045, 0.11), (-0.015, 0.135), (0.015, 0.135), (0.045, 0.11))
    )
    door = (
        (
            ring(GOLD, 0.074, 0.012)
            + studs(STEEL, 0.094, 14, 0.006).at(y=-0.006)
            + disc(BLACK_IRON, 0.1, 0.05).at(y=-0.032)
        )
        .pitch(90)
        .at(z=0.008)
    )
    furnace = ball(fire, 0.07, 0.07, 0.016) + bars + door
    if alarm is not None:
        furnace += halo(RED if alarm else palette.AMBER, 0.085, 0.3, shine=0.8).at(z=0.02)
    return furnace


def _torso(alarm, works):
    boiler = turned(IRON, [(0.08, 0.04), (0.125, 0.1), (0.166, 0.21), (0.155, 0.3), (0.06, 0.355)])
    bands = (
        ring(GOLD, 0.112, 0.009).at(y=0.08)
        + ring(GOLD, 0.15, 0.008).at(y=0.305)
        + studs(STEEL, 0.158, 24, 0.0065).at(y=0.28)
        + studs(STEEL, 0.127, 18, 0.006).at(y=0.105)
    )
    waist = rod(BLACK_IRON, (0, 0, 0), (0, 0.06, 0), 0.072).embossed(ribs(0.02), 0.004)
    stack = lathe(BLACK_IRON, [(0.026, 0), (0.026, 0.17), (0.038, 0.205), (0.038, 0.215)])
    stack += ring(GOLD, 0.036, 0.006).at(y=0.21) + ring(COPPER, 0.027, 0.006).at(y=0.13)
    if alarm:
        stack += flame(0.07 + 0.06 * alarm, alarm % 1).at(y=0.215)
    pipe = tube(
        COPPER, [(0.095, 0.27, -0.11), (0.11, 0.17, -0.125), (0.06, 0.07, -0.08)], 0.015, links=4
    )
    flywheel = gear(GOLD, 0.08, 12).roll(works) + ball(STEEL, 0.02)
    back = (stack.roll(-7).at(0.105, 0.245, -0.1) + pipe).paired() + flywheel.at(y=0.21, z=-0.148)
    return (boiler + bands).scaled(1, 1, 0.84) + waist + back + _furnace(alarm).at(y=0.195, z=0.142)


def _hips():
    girdle = lathe(IRON, [(0.125, -0.05), (0.115, -0.01), (0.09, 0.03)]).embossed(flutes(12), 0.003)
    girdle += ring(GOLD, 0.124, 0.007).at(y=-0.048)
    outline = [(-0.048, 0), (0.048, 0), (0.044, -0.15), (0, -0.19), (-0.044, -0.15)]
    sun = gear(GOLD, 0.026, 8).at(y=-0.11, z=0.006)
    banner = (plate(MIDNIGHT, outline, 0.01) + sun).pitch(-9).at(z=0.098)
    return girdle.scaled(1, 1, 0.8) + banner + banner.yaw(180)


def _leg(bends):
    thigh = rod(BLACK_IRON, (0, -0.01, 0), (0, -0.13, 0), 0.048, 0.036).embossed(ribs(0.024), 0.003)
    knee = disc(STEEL, 0.03, 0.092).roll(90) + ball(GOLD, 0.036, 0.04, 0.024).at(z=0.036)
    greave = turned(IRON, [(0.062, -0.155), (0.048, -0.115), (0.052, -0.06), (0.04, -0.015)])
    greave += ring(GOLD, 0.06, 0.006).at(y=-0.15) + studs(STEEL, 0.052, 10, 0.005).at(y=-0.128)
    toes = group(
        rod(GOLD, (x, -0.028, 0.06), (x * 1.15, -0.04, 0.105), 0.019, 0.01)
        for x in (-0.036, 0, 0.036)
    )
    foot = box(IRON, 0.115, 0.052, 0.145, 0.016).at(0, -0.024, 0.008) + toes
    return jointed_leg(thigh, knee + greave, foot, LEG_LENGTHS, bends)


def _arm(shoulder, elbow, blaze):
    pauldron = turned(IRON, [(0.088, -0.012), (0.082, 0.025), (0.05, 0.062), (0.005, 0.072)])
    pauldron += (
        ring(GOLD, 0.088, 0.009).at(y=-0.01)
        + studs(GOLD, 0.08, 12, 0.006).at(y=0.026)
        + lathe(GOLD, [(0.022, 0.064), (0.012, 0.08), (0.002, 0.125)])
    )
    upper = rod(BLACK_IRON, (0, 0, 0), (0, -0.14, 0), 0.034).embossed(ribs(0.02), 0.003)
    cannon = lathe(
        IRON,
        [
            (0.052, -0.21), (0.052, -0.188), (0.04, -0.175), (0.046, -0.1), (0.057, -0.09),
            (0.057, -0.015), (0.03, 0.025),
        ],
    )
    cannon += (
        ring(GOLD, 0.046, 0.009).at(y=-0.207)
        + ring(GOLD, 0.056, 0.007).at(y=-0.09)
        + ring(GOLD, 0.056, 0.006).at(y=-0.02)
        + studs(STEEL, 0.057, 10, 0.006).at(y=-0.055)
        + disc(SOOT, 0.04, 0.004).at(y=-0.21)
        + blaze.at(y=-0.235)
    )
    limb = (upper + cannon.pitch(-elbow).at(y=-0.15)).pitch(-shoulder)
    return (pauldron.roll(-26).at(y=0.01) + limb.at(x=0.022).roll(6)).at(0.195, 0.275)


def _pieces(
    legs=PLANTED,
    lean=5,
    twist=0,
    sway=0,
    arms=((-8, 50), (-8, 50)),
    works=0,
    alarm=0,
    blazes=(Model(), Model()),
):
    hip_height = leg_drop(legs, *LEG_LENGTHS) + ANKLE_HEIGHT
    above_waist = {
        "head": _head(alarm).at(y=0.358, z=0.035),
        "torso": _torso(alarm, works),
        "left arm": _arm(*arms[0], blazes[0]),
        "right arm": _arm(*arms[1], blazes[1]).mirrored(),
    }
    return {
        **{
            name: piece.yaw(twist).pitch(lean).roll(sway).at(y=hip_height + 0.06)
            for name, piece in above_waist.items()
        },
        "hips": _hips().at(y=hip_height + 0.04),
        "left leg": _leg(legs[0]).yaw(10).at(0.1, hip_height),
        "right leg": _leg(legs[1]).yaw(10).at(0.1, hip_height).mirrored(),
    }


def _posed(**pose):
    return group(_pieces(**pose).values())


def _walk(phase):
    swing = cos(tau * phase)
    return _posed(
        legs=stride(phase),
        twist=8 * swing,
        sway=-3 * sin(tau * phase),
        works=30 * phase,
        arms=((-8 - 14 * swing, 50), (-8 + 14 * swing, 50)),
    )


def _warn(phase):
    return _posed(
        lean=-5 - 6 * phase,
        arms=((60 + 24 * phase, 80),) * 2,
        alarm=0.6 + 0.8 * phase,
        blazes=(star(RED, 0.06 + 0.06 * phase),) * 2,
    )


def _attack(phase):
    # The cannons take turns: the one that fires is thrust out while the other draws back.
    order = -1 if phase else 1
    return _posed(
        lean=2,
        twist=-9 * order,
        arms=((50, 42), (10, 82))[::order],
        alarm=0.3,
        blazes=(muzzle_flash(0.13), Model())[::order],
    )


def _flinch():
    return (
        _posed(lean=-10, twist=14, sway=4, arms=((15, 75), (-20, 40)))
        + struck(0.18).at(0.04, 0.66, 0.11)
    )


def _die(phase):
    return collapse(_pieces(lean=-6, alarm=None), RESTS, 0.92, phase)


SPRITES = enemy_sprites(
    "warden",
    idle=_posed,
    walk=_walk,
    warn=_warn,
    attack=_attack,
    flinch=_flinch,
    die=_die,
    walk_fps=5,
)
