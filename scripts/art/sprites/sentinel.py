"""The sentinel: a brass clockwork soldier with one lens for a face and a gun for a right hand."""

from math import cos, tau

from sculpt.flares import star
from sculpt.materials import BLACK_IRON, BRASS, COPPER, CRIMSON, GOLD, IRON, RED, SOOT, STEEL
from sculpt.model import Model, group
from sculpt.shapes import (
    ball, box, disc, flutes, gear, lathe, plate, ribs, ring, rod, studs, turned,
)

from .clockwork import Rest, collapse, enemy_sprites, eye, muzzle_flash, struck, wind_up_key
from .gait import STANDING, jointed_leg, leg_drop, stride

LEG_LENGTHS, ANKLE_HEIGHT = (0.145, 0.145), 0.03
BRACED = ((22, 24), (-10, 12))
RESTS = {
    "head": Rest((0.17, 0.045, 0.11), pitch=-20, roll=-65),
    "torso": Rest((0, 0.085, -0.02), pitch=-58, roll=18),
    "hips": Rest((-0.05, 0.04, 0.08), pitch=-60, yaw=-30),
    "gun arm": Rest((-0.14, 0.06, 0.0), pitch=-40, roll=-70, yaw=-20),
    "free arm": Rest((0.13, 0.04, -0.08), roll=80, yaw=40),
    "left leg": Rest((0.06, 0.04, 0.1), pitch=-85, yaw=35),
    "right leg": Rest((-0.08, 0.05, -0.08), pitch=-100, yaw=-125),
}


def _head(alarm):
    helmet = turned(
        BRASS, [(0.03, 0), (0.044, 0.025), (0.046, 0.06), (0.032, 0.092), (0.004, 0.105)]
    )
    brim = lathe(BRASS, [(0.064, 0.058), (0.065, 0.063), (0.042, 0.078)]).scaled(1, 1, 1.15)
    crest = disc(CRIMSON, 0.055, 0.024, 0.01).embossed(flutes(22), 0.003).roll(90)
    crest = crest.cut(box(SOOT, 0.1, 0.1, 0.2).at(y=-0.065).pitch(-18)).at(y=0.092, z=-0.012)
    ears = (disc(IRON, 0.017, 0.012) + ball(GOLD, 0.009)).roll(90).at(0.045, 0.036).paired()
    socket = disc(BLACK_IRON, 0.029, 0.03).pitch(90).at(y=0.036, z=0.032)
    neck = rod(IRON, (0, -0.03, 0), (0, 0.01, 0), 0.017).embossed(ribs(0.01), 0.002)
    return (
        helmet
        + brim
        + crest
        + ears
        + socket
        + neck
        + eye(0.023, alarm, BLACK_IRON).at(y=0.036, z=0.048)
    )


def _torso(works):
    cuirass = turned(
        BRASS, [(0.04, 0.04), (0.058, 0.07), (0.08, 0.125), (0.076, 0.168), (0.03, 0.195)]
    )
    window = disc(SOOT, 0.034, 0.06).pitch(90).at(y=0.122, z=0.075)
    cogs = (
        gear(COPPER, 0.024, 8).roll(works / 4).at(-0.008, -0.005)
        + gear(STEEL, 0.016, 6).at(0.018, 0.016)
    )
    movement = (
        disc(SOOT, 0.036, 0.006).pitch(90).at(z=-0.008)
        + cogs
        + ring(GOLD, 0.036, 0.0055).pitch(90).at(z=0.006)
    ).at(y=0.122, z=0.056)
    trim = (
        ring(IRON, 0.036, 0.009).at(y=0.192)
        + studs(STEEL, 0.071, 14, 0.0045).at(y=0.174)
        + ring(IRON, 0.052, 0.005).at(y=0.06)
    )
    waist = rod(IRON, (0, 0, 0), (0, 0.06, 0), 0.033).embossed(ribs(0.014), 0.003)
    key = wind_up_key(0.066, works).at(y=0.125, z=-0.062)
    return (cuirass + trim).scaled(1, 1, 0.82).cut(window) + movement + waist + key


def _hips():
    fauld = lathe(BRASS, [(0.072, -0.04), (0.064, -0.012), (0.046, 0.016)]).embossed(
        flutes(14), 0.002
    )
    belt = ring(BLACK_IRON, 0.048, 0.009).at(y=0.012) + ball(GOLD, 0.013).at(y=0.01, z=0.056)
    outline = [(-0.026, 0), (0.026, 0), (0.029, -0.11), (0, -0.138), (-0.029, -0.11)]
    badge = box(GOLD, 0.018, 0.018, 0.011).roll(45).at(y=-0.085)
    tabard = (plate(CRIMSON, outline, 0.008) + badge).pitch(-12).at(z=0.056)
    return (fauld + belt).scaled(1, 1, 0.85) + tabard + tabard.yaw(180)


def _leg(bends):
    thigh = (
        rod(IRON, (0, 0, 0), (0, -0.145, 0), 0.013)
        + rod(BRASS, (0, -0.03, 0.002), (0, -0.1, 0.002), 0.029, 0.021)
    )
    knee = disc(IRON, 0.019, 0.044).roll(90) + ball(GOLD, 0.017, 0.022, 0.014).at(z=0.016)
    greave = turned(BRASS, [(0.021, -0.14), (0.016, -0.115), (0.026, -0.055), (0.02, -0.02)])
    foot = (
        ball(IRON, 0.025, 0.026, 0.052)
        .at(0, -0.018, 0.016)
        .cut(box(SOOT, 0.2, 0.04, 0.2).at(y=-0.05))
    )
    foot += ball(BRASS, 0.021, 0.013, 0.024).at(0, -0.017, 0.05)
    return jointed_leg(thigh, knee + greave, foot, LEG_LENGTHS, bends)


def _arm(forearm, shoulder, elbow):
    pauldron = group(
        ball(BRASS, radius, radius * 0.62, radius).at(0.008, 0.016 - drop)
        for radius, drop in ((0.038, 0), (0.033, 0.018))
    )
    pauldron += ring(IRON, 0.036, 0.004).at(0.008, 0.011) + ball(STEEL, 0.007).at(0.008, 0.041)
    upper = (
        rod(IRON, (0, 0, 0), (0, -0.1, 0), 0.012)
        + rod(COPPER, (0, -0.04, 0), (0, -0.072, 0), 0.017)
    )
    lower = (disc(IRON, 0.017, 0.036).roll(90) + forearm).pitch(-elbow).at(y=-0.1)
    return pauldron.roll(-24) + (upper + lower).roll(7).pitch(-shoulder)


def _gun(blaze):
    barrel = lathe(STEEL, [(0.023, -0.175), (0.021, -0.165), (0.012, -0.145), (0.013, -0.07)])
    chamber = rod(BRASS, (0, -0.03, 0), (0, -0.075, 0), 0.024).embossed(flutes(8), 0.002)
    fittings = ring(COPPER, 0.016, 0.005).at(y=-0.118) + disc(SOOT, 0.016, 0.004).at(y=-0.175)
    return barrel + chamber + fittings + blaze.at(y=-0.19)


def _gauntlet():
    fingers = group(
        rod(STEEL, (0.004, -0.1, z), (-0.006, -0.128, z * 1.3), 0.006) for z in (-0.011, 0, 0.011)
    )
    cuff = lathe(BRASS, [(0.014, -0.088), (0.019, -0.05), (0.024, -0.018)])
    return cuff + ball(IRON, 0.014, 0.018, 0.018).at(y=-0.098) + fingers


def _pieces(
    legs=STANDING,
    lean=0,
    twist=0,
    nod=0,
    gun_arm=(0, 55),
    free_arm=(-4, 20),
    works=70,
    alarm=0,
    blaze=Model(),
):
    hip_height = leg_drop(legs, *LEG_LENGTHS) + ANKLE_HEIGHT
    above_waist = {
        "head": _head(alarm).scaled(1.08).pitch(nod).yaw(-twist).at(y=0.206),
        "torso": _torso(works),
        "gun arm": _arm(_gun(blaze), *gun_arm).at(0.096, 0.158).mirrored(),
        "free arm": _arm(_gauntlet(), *free_arm).at(0.096, 0.158),
    }
    return {
        **{
            name: piece.yaw(twist).pitch(lean).at(y=hip_height + 0.022)
            for name, piece in above_waist.items()
        },
        "hips": _hips().at(y=hip_height + 0.016),
        "left leg": _leg(legs[0]).roll(2).at(0.043, hip_height),
        "right leg": _leg(legs[1]).roll(2).at(0.043, hip_height).mirrored(),
    }


def _posed(**pose):
    return group(_pieces(**pose).values())


def _walk(phase):
    swing = cos(tau * phase)
    return _posed(
        legs=stride(phase),
        lean=4,
        twist=7 * swing,
        works=180 * phase,
        gun_arm=(12 * swing, 55),
        free_arm=(-28 * swing, 28),
    )


def _warn(phase):
    return _posed(
        legs=BRACED,
        lean=-6 - 6 * phase,
        twist=-16,
        gun_arm=(105 + 30 * phase, 50),
        free_arm=(-30, 70),
        works=180 * phase,
        alarm=0.6 + 0.8 * phase,
        blaze=star(RED, 0.03 + 0.04 * phase),
    )


def _attack(phase):
    return _posed(
        legs=BRACED,
        lean=5 - 22 * phase,
        twist=14,
        gun_arm=(85, 10 + 30 * phase),
        free_arm=(-25, 50),
        alarm=0.3,
        blaze=muzzle_flash(0.11 - 0.12 * phase),
    )


def _flinch():
    return (
        _posed(legs=BRACED, lean=-17, twist=-20, nod=-20, gun_arm=(30, 80), free_arm=(45, 60))
        + struck(0.14).at(0.02, 0.47, 0.05)
    )


def _die(phase):
    return collapse(_pieces(legs=BRACED, lean=-12, nod=-20, alarm=None), RESTS, 0.7, phase)


SPRITES = enemy_sprites(
    "sentinel",
    idle=_posed,
    walk=_walk,
    warn=_warn,
    attack=_attack,
    flinch=_flinch,
    die=_die,
    walk_fps=7,
)
