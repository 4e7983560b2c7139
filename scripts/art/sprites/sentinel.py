"""The sentinel: a brass lens-turret that stalks about on a tripod, with a gun under its eye."""

from math import cos, radians, sin, tau

from sculpt.flares import star
from sculpt.materials import BLACK_IRON, BRASS, COPPER, GOLD, IRON, RED, SOOT, STEEL
from sculpt.model import Model, group, vector
from sculpt.shapes import ball, box, disc, flutes, gear, lathe, ribs, ring, rod, studs

from .clockwork import Rest, collapse, enemy_sprites, eye, muzzle_flash, struck, wind_up_key

HIP_HEIGHT, STANCE = 0.33, 0.23
LEG_BEARINGS = (60, 180, 300)
RESTS = {
    "turret": Rest((0.02, 0.125, 0), pitch=-25, roll=-55),
    "hub": Rest((-0.13, 0.05, 0.1), pitch=-30, roll=30),
    "leg 0": Rest((0.14, 0.04, 0.1), pitch=-60, roll=60, yaw=20),
    "leg 1": Rest((0, 0.05, -0.12), roll=90, yaw=10),
    "leg 2": Rest((-0.12, 0.04, 0), pitch=-50, roll=-70),
}


def _turret(works: float, alarm: float | None, blaze: Model) -> Model:
    shell = ball(BRASS, 0.128) + (ring(IRON, 0.127, 0.009) + studs(STEEL, 0.134, 18, 0.006)).pitch(
        90
    )
    cowl = lathe(COPPER, [(0.1, 0.05), (0.112, 0.18)]).cut(disc(SOOT, 0.098, 0.5)).pitch(90)
    cowl = cowl.cut(box(SOOT, 0.4, 0.2, 0.4).pitch(-25).at(0, -0.07, 0.17))
    lens = disc(BLACK_IRON, 0.094, 0.05).pitch(90).at(z=0.1)
    lens += eye(0.066, alarm, STEEL, flare=0.55).at(z=0.128)
    lens += ball(SOOT, 0.011, 0.036, 0.01).at(z=0.17)
    cog = gear(COPPER, 0.075, 12).roll(works / 6) + ball(GOLD, 0.022).at(z=0.01)
    barrel = lathe(STEEL, [(0.03, 0), (0.03, 0.1), (0.018, 0.12), (0.018, 0.19), (0.032, 0.22)])
    barrel += ring(COPPER, 0.022, 0.007).at(y=0.15) + disc(SOOT, 0.022, 0.004).at(y=0.22)
    whistle = rod(IRON, (0, 0.12, 0), (0, 0.185, 0), 0.007) + ball(GOLD, 0.014).at(y=0.19)
    whistle += disc(IRON, 0.04, 0.02).at(y=0.127)
    return (
        shell
        + cowl
        + lens
        + cog.yaw(90).at(x=0.135).paired()
        + (barrel + blaze.at(y=0.24)).pitch(90).at(y=-0.125)
        + whistle
        + wind_up_key(0.075, works).at(z=-0.12)
    )


def _hub(works: float) -> Model:
    neck = disc(IRON, 0.03, 0.12).embossed(ribs(0.016), 0.004).at(y=0.05)
    drum = lathe(BRASS, [(0.01, -0.075), (0.05, -0.035), (0.062, 0.01)]).embossed(flutes(12), 0.003)
    return neck + drum + gear(STEEL, 0.09, 14).roll(works / 7).pitch(90).at(y=0.018)


def _leg(bearing: float, hip_height: float, step: float | None) -> Model:
    outward = vector(sin(radians(bearing)), 0, cos(radians(bearing)))
    hip, foot = 0.05 * outward + vector(0, hip_height - 0.01, 0), STANCE * outward
    if step is not None:
        angle = tau * step + radians(bearing)
        foot += vector(0, 0.07 * max(sin(angle), 0), -0.055 * cos(angle))
    knee = (hip + foot) / 2 + 0.075 * outward + vector(0, 0.12, 0)
    ankle = knee + 0.55 * (foot - knee)
    return (
        rod(IRON, hip, knee, 0.015)
        + ball(COPPER, 0.028).at(*knee)
        + rod(BRASS, knee, ankle, 0.023, 0.016)
        + rod(STEEL, ankle, foot, 0.011, 0.007)
        + ball(IRON, 0.022, 0.016, 0.022).at(*foot).at(y=0.012)
    )


def _pieces(
    rise: float = 0,
    nod: float = 0,
    step: float | None = None,
    alarm: float | None = 0,
    blaze: Model | None = None,
) -> dict[str, Model]:
    hip_height, works = HIP_HEIGHT + rise, 70 + 180 * (step or 0)
    turret = _turret(works, alarm, blaze or Model()).at(y=0.12).pitch(nod)
    return {
        "turret": turret.at(y=hip_height + 0.065),
        "hub": _hub(works).at(y=hip_height),
        **{f"leg {n}": _leg(bearing, hip_height, step) for n, bearing in enumerate(LEG_BEARINGS)},
    }


def _idle() -> Model:
    return group(_pieces().values())


def _walk(phase: float) -> Model:
    return group(_pieces(0.008 * cos(2 * tau * phase), 3, phase).values())


def _warn(phase: float) -> Model:
    blaze = star(RED, 0.04 + 0.05 * phase)
    return group(_pieces(0.03 + 0.03 * phase, alarm=0.6 + 0.8 * phase, blaze=blaze).values())


def _attack(phase: float) -> Model:
    blaze = muzzle_flash(0.13 - 0.12 * phase)
    return group(_pieces(0.01, -3 - 24 * phase, alarm=0.3, blaze=blaze).values())


def _flinch() -> Model:
    return group(_pieces(-0.04, -24).values()).roll(4) + struck(0.15).at(0.04, 0.47, 0.08)


def _die(phase: float) -> Model:
    return collapse(_pieces(nod=-15, alarm=None), RESTS, 0.7, phase)


SPRITES = enemy_sprites(
    "sentinel",
    idle=_idle,
    walk=_walk,
    warn=_warn,
    attack=_attack,
    flinch=_flinch,
    die=_die,
    walk_fps=7,
)
