"""What makes, takes and turns a beam of light."""

from math import sin, tau

import palette
from sculpt.flares import halo, star
from sculpt.materials import (
    BLACK_IRON,
    BRASS,
    COPPER,
    GOLD,
    IRON,
    SOOT,
    STEEL,
    STONE,
    Material,
    glowing,
)
from sculpt.model import Model, group
from sculpt.shapes import ball, box, curve, disc, flutes, gear, lathe, plate, ring, rod, studs, tube

from .sheet import Sprite

BEAM_HEIGHT, RECEIVER_CELL_HEIGHT = 0.36, 0.56
COLD_GLASS = Material(palette.rgb("#2c3446"), mottle=0.04, metal=0.4, gloss=0.9)
WHITE_HOT = glowing(palette.WHITE * 1.3, palette.WHITE, 1.0)
SUNLIT = glowing(palette.rgb("#ffd870") * 1.2, palette.WHITE, 1.0)
SILVERING = Material(
    palette.rgb("#b4dcff") * 1.2, mottle=0.03, gloss=0.2, emission=0.9, core=palette.WHITE
)


def _pedestal(height: float) -> Model:
    profile = [(0.16, 0), (0.16, 0.035), (0.12, 0.06), (0.105, height - 0.04)]
    return lathe(STONE, [*profile, (0.135, height - 0.02), (0.135, height)], facets=8)


def _emitter(lit: bool) -> Model:
    glass = WHITE_HOT if lit else COLD_GLASS
    breech = [(0.01, -0.19), (0.06, -0.17), (0.092, -0.11), (0.092, -0.01), (0.07, 0.02)]
    barrel = lathe(BRASS, [*breech, (0.07, 0.08), (0.11, 0.17), (0.11, 0.185)])
    barrel += ring(COPPER, 0.076, 0.011).at(y=0.05) + ring(IRON, 0.093, 0.008).at(y=-0.115)
    barrel += ring(GOLD, 0.105, 0.014).at(y=0.185) + ball(GOLD, 0.022).at(y=-0.2)
    barrel += disc(BLACK_IRON, 0.097, 0.01).at(y=0.186) + ball(glass, 0.08, 0.045, 0.08).at(y=0.187)
    # Ports around the breech show from behind whether it burns.
    barrel += studs(glass, 0.066, 8, 0.014).at(y=-0.15)
    chimney = disc(glass, 0.036, 0.07).at(y=0.125) + disc(BRASS, 0.052, 0.03).at(y=0.088)
    chimney += rod(IRON, (0, 0.09, 0.042), (0, 0.16, 0.042), 0.006).yaw(30).around(6)
    chimney += lathe(COPPER, [(0.06, 0.16), (0.06, 0.168), (0.015, 0.205), (0.006, 0.24)])
    cheek = plate(IRON, [(-0.075, -0.17), (0.075, -0.17), (0.03, 0.02), (-0.03, 0.02)], 0.02)
    trunnion = cheek + gear(COPPER, 0.05).at(z=0.018) + ball(STEEL, 0.016).at(z=0.026)
    cannon = barrel.pitch(90) + chimney.at(z=-0.06) + trunnion.yaw(90).at(0.1, 0, -0.04).paired()
    if lit:
        cannon += halo(palette.FLAME_CORE, 0.13, 0.6, shine=0.5).at(z=0.23)
    mount = disc(BRASS, 0.125, 0.025) + studs(STEEL, 0.125, 16, 0.006)
    return _pedestal(0.18) + mount.at(y=0.19) + cannon.at(y=BEAM_HEIGHT)


def _receiver(orb: Material, cupping: float) -> Model:
    """A flower whose petals lean `cupping` degrees towards the eye."""
    edge = curve([(0.012, 0), (0.033, 0.04), (0.022, 0.078), (0.001, 0.112)], 7)
    petal = plate(BRASS, edge + [(-x, y) for x, y in reversed(edge)], 0.012, 0.005)
    petal += rod(GOLD, (0, 0, 0.006), (0, 0.085, 0.006), 0.006, 0.003)
    petals = group(petal.pitch(cupping).at(y=0.078).roll(36 * index + 18) for index in range(10))
    bloom = petals + ring(COPPER, 0.082, 0.011).pitch(90).at(z=0.01) + ball(orb, 0.076)
    foot = tube(IRON, [(0, 0.15, 0), (0, 0.1, 0.05), (0, 0.03, 0.09), (0, 0.02, 0.135)], 0.014)
    stand = (foot + ball(BRASS, 0.02).at(0, 0.02, 0.14)).yaw(60).around(3)
    stand += rod(IRON, (0, 0.08, 0), (0, 0.28, -0.02), 0.016) + ball(BRASS, 0.032).at(y=0.15)
    return stand + bloom.at(y=BEAM_HEIGHT)


def _receiver_lit(phase: float) -> Model:
    pulse = sin(tau * phase)
    blaze = halo(palette.GOLD, 0.195, 0.5 + 0.1 * pulse, shine=1.0).at(z=0.08)
    blaze += star(palette.FLAME_CORE, 0.17 + 0.02 * pulse, 8, phase, core=0.33).at(z=0.1)
    return _receiver(SUNLIT, 0) + blaze.at(y=BEAM_HEIGHT)


def _periscope() -> Model:
    hoops = group(ring(BRASS, 0.165, 0.013).at(y=y) for y in (0.014, 0.2, 0.52))
    post = rod(BRASS, (0, 0.01, 0.165), (0, 0.56, 0.165), 0.011)
    post += ball(GOLD, 0.02).at(0, 0.575, 0.165) + ball(IRON, 0.022).at(0, 0.2, 0.165)
    mirror = disc(SILVERING, 0.12, 0.02) + ring(GOLD, 0.124, 0.011)
    pivot = rod(IRON, (0.12, 0, 0), (0.17, 0, 0), 0.012) + gear(COPPER, 0.05).yaw(90).at(x=0.17)
    pivot += rod(IRON, (0.162, -0.16, 0), (0.162, 0.16, 0), 0.008)
    hood = lathe(COPPER, [(0.115, 0.11), (0.14, 0.25)]).embossed(flutes(16), 0.002)
    hood = hood.cut(lathe(SOOT, [(0.095, 0.08), (0.13, 0.28)])).pitch(90)
    hood = hood.cut(box(SOOT, 0.5, 0.3, 0.5).pitch(-35).at(0, -0.14, 0.27))
    hood += ring(GOLD, 0.112, 0.01).pitch(90).at(z=0.115)
    works = mirror.pitch(45) + pivot.paired() + hood
    return hoops + post.yaw(45).around(4) + works.at(y=BEAM_HEIGHT)


SPRITES = (
    Sprite("emitter", lambda: _emitter(True), sides=8, glow=0.8, radius=0.2, height=0.6, colors=96),
    Sprite("emitter_dark", lambda: _emitter(False), sides=8, radius=0.2, height=0.6, colors=64),
    Sprite(
        "receiver",
        lambda: _receiver(COLD_GLASS, 48),
        glow=0.5,
        radius=0.18,
        detail=2,
        height=RECEIVER_CELL_HEIGHT,
        colors=64,
    ),
    Sprite(
        "receiver_lit",
        _receiver_lit,
        frames=4,
        fps=8,
        glow=1,
        radius=0.18,
        detail=2,
        height=RECEIVER_CELL_HEIGHT,
        colors=128,
    ),
    Sprite("periscope", _periscope, sides=8, glow=0.4, radius=0.2, height=0.6, colors=64),
)
