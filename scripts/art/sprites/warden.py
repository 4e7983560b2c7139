"""The warden: a boiler on iron wheels, with one great eye between a pair of cannons."""

from math import cos, tau

from sculpt.flares import star
from sculpt.materials import BLACK_IRON, BRASS, COPPER, GOLD, IRON, LAMP_OIL, RED, SOOT, STEEL
from sculpt.model import Model, group
from sculpt.shapes import ball, box, disc, flutes, gear, lathe, plate, ring, rod, studs, tube

from .clockwork import FURIOUS, Rest, collapse, enemy_sprites, eye, muzzle_flash, struck

WHEEL_RADIUS, BOILER_FOOT = 0.17, 0.24
RESTS = {
    "boiler": Rest((0, 0.17, -0.04), pitch=-50, roll=28),
    "carriage": Rest((0, 0.06, 0.02), roll=-8),
    "left wheel": Rest((0.22, 0.07, 0.06), roll=70),
    "right wheel": Rest((-0.24, 0.11, 0), roll=-48, yaw=20),
    "left cannon": Rest((0.13, 0.06, 0.22), yaw=60),
    "right cannon": Rest((-0.14, 0.06, 0.2), yaw=-40),
}


def _boiler(alarm: float | None) -> Model:
    drum = lathe(IRON, [(0.15, 0), (0.185, 0.05), (0.185, 0.38)]) + ball(IRON, 0.185).at(y=0.38)
    hoop = disc(BRASS, 0.191, 0.026) + studs(STEEL, 0.191, 22, 0.007)
    socket = disc(BLACK_IRON, 0.118, 0.1) + ring(GOLD, 0.118, 0.012).at(y=0.05)
    lens = socket.pitch(90) + eye(0.08, alarm, STEEL, flare=0.55).at(z=0.055)
    lens += ball(SOOT, 0.045, 0.013, 0.01).at(z=0.108)
    fire = SOOT if alarm is None else FURIOUS if alarm else LAMP_OIL
    furnace = box(BLACK_IRON, 0.2, 0.12, 0.08, 0.015) + box(fire, 0.165, 0.08, 0.086)
    furnace += group(box(BLACK_IRON, 0.016, 0.1, 0.1).at(x=0.036 * bar) for bar in range(-2, 3))
    stack = tube(
        COPPER, [(0.09, 0.2, -0.15), (0.11, 0.3, -0.19), (0.11, 0.58, -0.17)], 0.03, links=4
    )
    stack += lathe(BLACK_IRON, [(0.032, 0.57), (0.056, 0.64), (0.048, 0.67)]).at(0.11, 0, -0.17)
    valve = rod(BRASS, (0, 0.55, 0), (0, 0.6, 0), 0.014) + gear(GOLD, 0.055).pitch(90).at(y=0.61)
    return (
        drum
        + hoop.at(y=0.05)
        + hoop.at(y=0.245)
        + lens.at(0, 0.385, 0.14)
        + furnace.at(0, 0.145, 0.155)
        + stack.paired()
        + valve
        + gear(BRASS, 0.085).at(0, 0.14, -0.2)
    )


def _cannon(blaze: Model) -> Model:
    barrel = lathe(BLACK_IRON, [(0.03, -0.13), (0.06, -0.09), (0.046, 0.17), (0.062, 0.22)])
    barrel += group(ring(BRASS, r, 0.01).at(y=y) for r, y in ((0.058, -0.06), (0.05, 0.1)))
    barrel += ring(GOLD, 0.054, 0.012).at(y=0.22) + disc(SOOT, 0.046, 0.006).at(y=0.221)
    mount = gear(COPPER, 0.085, 12).yaw(90).at(x=-0.062) + ball(BRASS, 0.03).at(x=0.055)
    return (barrel + blaze.at(y=0.25)).pitch(90) + mount


def _wheel(turn: float) -> Model:
    tyre = disc(BLACK_IRON, WHEEL_RADIUS - 0.008, 0.1, 0.01).embossed(flutes(20), 0.008)
    tyre = tyre.cut(disc(SOOT, 0.12, 0.2))
    spokes = rod(BRASS, (0, 0.025, 0), (0, 0.025, 0.125), 0.014).around(5)
    hub = lathe(STEEL, [(0.045, -0.05), (0.045, 0.05), (0.004, 0.095)])
    return (tyre + spokes + hub + ring(BRASS, 0.128, 0.009).at(y=0.05)).yaw(turn).roll(-90)


def _carriage() -> Model:
    blade = plate(COPPER, [(-0.16, 0), (0.16, 0), (0.12, 0.15), (-0.12, 0.15)], 0.016)
    blade += group(
        rod(STEEL, (x, 0, 0.01), (0.75 * x, 0.15, 0.01), 0.01) for x in (-0.15, -0.05, 0.05, 0.15)
    )
    caster = disc(BLACK_IRON, 0.06, 0.05).roll(90).at(0, 0.06, -0.2)
    caster += rod(BRASS, (0.03, 0.06, -0.2), (0.03, 0.17, -0.12), 0.012).paired()
    return (
        box(BLACK_IRON, 0.34, 0.12, 0.28, 0.02).at(y=0.18)
        + blade.pitch(-35).at(0, 0.045, 0.215)
        + caster
    )


def _pieces(
    lean: float = 0,
    turn: float = 0,
    aim: float = 12,
    alarm: float | None = 0,
    blazes: tuple[Model, Model] = (Model(), Model()),
) -> dict[str, Model]:
    """`aim` is how far the cannons droop, in degrees."""
    left, right = (_cannon(blaze).pitch(aim).at(0.26, 0.27) for blaze in blazes)
    mounted = {"boiler": _boiler(alarm), "left cannon": left, "right cannon": right.mirrored()}
    wheel = _wheel(turn).at(0.235, WHEEL_RADIUS)
    return {
        **{name: piece.pitch(lean).at(y=BOILER_FOOT) for name, piece in mounted.items()},
        "carriage": _carriage(),
        "left wheel": wheel,
        "right wheel": wheel.mirrored(),
    }


def _idle() -> Model:
    return group(_pieces().values())


def _walk(phase: float) -> Model:
    rocking = cos(tau * phase)
    return group(_pieces(2 + 2 * rocking, 72 * phase, 10 - 5 * rocking).values())


def _warn(phase: float) -> Model:
    blaze = star(RED, 0.07 + 0.08 * phase)
    return group(_pieces(-4, aim=-8, alarm=0.6 + 0.8 * phase, blazes=(blaze, blaze)).values())


def _attack(phase: float) -> Model:
    # The cannons take turns.
    blazes = (Model(), muzzle_flash(0.14)) if phase else (muzzle_flash(0.14), Model())
    return group(_pieces(-2, aim=2, alarm=0.3, blazes=blazes).values())


def _flinch() -> Model:
    return group(_pieces(-12, aim=25).values()) + struck(0.18).at(0.06, 0.6, 0.11)


def _die(phase: float) -> Model:
    return collapse(_pieces(-6, alarm=None), RESTS, 0.92, phase)


SPRITES = enemy_sprites(
    "warden",
    idle=_idle,
    walk=_walk,
    warn=_warn,
    attack=_attack,
    flinch=_flinch,
    die=_die,
    walk_fps=5,
)
