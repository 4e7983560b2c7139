"""The scuttler: a six-legged beetle of iron and copper that rears up, then leaps to bite."""

from math import cos, sin, tau

from sculpt.materials import BLACK_IRON, BRASS, COPPER, IRON, SOOT, STEEL
from sculpt.model import group, vector
from sculpt.shapes import ball, box, curve, gear, lathe, plate, ribs, ring, rod, studs

from .clockwork import Rest, collapse, enemy_sprites, eye, struck, wind_up_key
from .jaws import open_jaws

BODY_HEIGHT = 0.175
# For each pair of legs: where along the body it is hinged, and where its left foot stands.
LEGS = ((0.06, (0.16, 0, 0.19)), (0.02, (0.25, 0, 0.02)), (-0.02, (0.19, 0, -0.17)))
RESTS = {
    "head": Rest((0.04, 0.045, 0.14), pitch=10, roll=35, yaw=25),
    "thorax": Rest((-0.04, 0.04, 0.04), roll=-40),
    "abdomen": Rest((0.01, 0.075, -0.07), pitch=-25, roll=50),
    "left legs": Rest((0.11, 0.045, 0), roll=130, yaw=15),
    "right legs": Rest((-0.12, 0.035, 0), roll=-110, yaw=-20),
}


def _head(gape, alarm):
    skull = ball(BLACK_IRON, 0.056, 0.046, 0.052)
    brow = ball(IRON, 0.062, 0.022, 0.056).pitch(14).at(y=0.032, z=0.002)
    horn = rod(BRASS, (0, 0.04, 0.02), (0, 0.085, 0.05), 0.015, 0.008)
    horn += rod(BRASS, (0, 0.085, 0.05), (0, 0.125, 0.045), 0.008, 0.003)
    sickle = curve([(0.012, 0), (0.034, 0.04), (0.022, 0.085), (-0.018, 0.115)], 8) + [
        (0.002, 0.08), (-0.012, 0.07), (0.007, 0.058), (-0.01, 0.044), (0.004, 0.034), (-0.01, 0),
    ]
    jaws = (
        plate(STEEL, sickle, 0.016, 0.006).roll(-gape).pitch(122).at(0.03, -0.018, 0.025).paired()
    )
    side_eyes = eye(0.008, None if alarm is None else 0).yaw(40).at(0.039, 0.004, 0.037).paired()
    return (
        skull + brow + horn + jaws + side_eyes + eye(0.024, alarm, BLACK_IRON).at(y=0.002, z=0.047)
    )


def _thorax(works):
    collar = (ring(BRASS, 0.055, 0.008) + studs(STEEL, 0.062, 12, 0.005)).pitch(90).at(z=0.062)
    cogs = gear(BRASS, 0.04).roll(works / 5).yaw(90).at(0.062, 0.025, 0.01).paired()
    shield = ball(IRON, 0.056, 0.03, 0.055).at(y=0.046, z=0.02)
    return ball(BLACK_IRON, 0.066, 0.055, 0.08).at(z=0.02) + collar + cogs + shield


def _grooves(p):
    return -2 * abs(p[0] / 0.025 % 1 - 0.5)


def _abdomen(spread, works):
    belly = ball(IRON, 0.078, 0.112, 0.066).embossed(ribs(0.022), 0.003).pitch(90)
    shell = ball(COPPER, 0.1, 0.125, 0.092).embossed(_grooves, 0.003)
    edging = (ring(BRASS, 0.098, 0.006) + studs(STEEL, 0.098, 18, 0.005).at(y=0.013)).scaled(
        1, 1, 1.25
    )
    wing = shell.pitch(90).cut(box(SOOT, 0.3, 0.2, 0.3).at(y=-0.1)) + edging
    wing = wing.cut(box(SOOT, 0.2, 0.3, 0.3).at(x=-0.095))
    wings = wing.at(y=-0.08).roll(spread).at(y=0.08).paired()
    sting = lathe(STEEL, [(0.022, 0), (0.002, 0.055)]).pitch(-90).at(z=-0.105)
    return belly + wings + sting + wind_up_key(0.046, works).pitch(75).at(y=0.088)


def _leg(hip, foot):
    knee = (hip + foot) / 2 + vector(0.04, 0.15, 0)
    shin_guard = knee + 0.5 * (foot - knee) + vector(0.02, 0, 0)
    return (
        rod(IRON, hip, knee, 0.013, 0.009)
        + ball(BRASS, 0.017).at(*knee)
        + rod(BRASS, knee, knee + vector(0.004, 0.038, 0), 0.009, 0.002)
        + rod(COPPER, knee, shin_guard, 0.011, 0.016)
        + ball(IRON, 0.018).at(*shin_guard)
        + rod(STEEL, shin_guard, foot, 0.012, 0.004)
    )


def _pieces(rear=0, lunge=0, gape=8, step=None, alarm=0):
    """`rear` is the body's tilt in degrees and `step` the phase of the run, if it is running."""
    tilt = rear * tau / 360
    centre = vector(0, BODY_HEIGHT + 0.11 * sin(tilt), lunge)
    works = 30 + 180 * (step or 0)

    def legs(beat):
        for pair, (along, stance) in enumerate(LEGS):
            foot = vector(*stance)
            if step is not None:
                # Neighbouring legs are half a cycle apart, so three feet are always down.
                angle = tau * (step + (pair + beat) / 2)
                foot += vector(0, 0.055 * max(sin(angle), 0), -0.045 * cos(angle))
            if pair == 0 and rear > 0:
                foot += vector(0.02, 0.5 * sin(tilt), lunge)
            yield _leg(centre + vector(0.055, along * sin(tilt) - 0.015, along * cos(tilt)), foot)

    body = {
        "head": _head(gape, alarm).scaled(1.2).pitch(0.7 * rear).at(z=0.122),
        "thorax": _thorax(works),
        "abdomen": _abdomen(max(rear, 0) * 0.7, works).at(z=-0.09).pitch(20).at(y=0.025, z=-0.02),
    }
    return {
        **{name: piece.pitch(-rear).at(*centre) for name, piece in body.items()},
        "left legs": group(legs(0)),
        "right legs": group(legs(1)).mirrored(),
    }


def _posed(**pose):
    return group(_pieces(**pose).values())


def _walk(phase):
    return _posed(step=phase, gape=10 + 9 * cos(tau * phase))


def _warn(phase):
    rearing = _posed(rear=58 + 16 * phase, lunge=-0.02, gape=50, alarm=0.6 + 0.8 * phase)
    return rearing.scaled(1.1, 1.25, 1.1) + open_jaws(0.15, 0.1 + 0.06 * phase).at(0, 0.41, 0.15)


def _attack(phase):
    # Within reach of its bite the floor is out of view, so it leaps to the height of the eye.
    body = _posed(rear=30, gape=50).at(y=-BODY_HEIGHT).pitch(-12).scaled(1.15).at(0, 0.4, -0.08)
    gape = 0.26 - 0.16 * phase
    glare = eye(0.024, 0.3, BLACK_IRON).at(y=gape / 2 + 0.035, z=0.03)
    return body + (open_jaws(0.27, gape) + glare).at(0, 0.52, 0.17)


def _flinch():
    return _posed(rear=14, lunge=-0.04, gape=30).roll(7) + struck(0.13).at(0.02, 0.26, 0.06)


def _die(phase):
    return collapse(_pieces(gape=30, alarm=None), RESTS, 0.45, phase)


SPRITES = enemy_sprites(
    "scuttler",
    idle=_posed,
    walk=_walk,
    warn=_warn,
    attack=_attack,
    flinch=_flinch,
    die=_die,
    walk_fps=14,
)
