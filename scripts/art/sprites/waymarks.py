"""The lights that mark progress: wayside shrines, and the valley's villages and beacon fires."""

import palette
from sculpt.flares import flame, halo
from sculpt.materials import BRASS, COALS, OAK, OLD_BRASS, SOOT, STONE, Material, glowing, lumps
from sculpt.model import Model, group
from sculpt.shapes import ball, box, disc, lathe, plate, rod

from .sheet import Sprite

PALE_FIRE = ((0, palette.GOLD), (0.35, palette.FLAME_CORE), (0.8, palette.WHITE))
SHRINE_HEIGHT = 0.625
# Distance has turned the village's colours blue, and dark enough that only its windows bloom.
WALL, ROOF = Material(palette.rgb("#5c5c70")), Material(palette.rgb("#34303e"))
SNOW, FIR = Material(palette.rgb("#7884a4")), Material(palette.rgb("#1e3038"))
CRAG = Material(palette.rgb("#2e3448"), palette.rgb("#566080"), grain=(0.2, 0.06, 0.2))
CANDLELIT = glowing(palette.rgb("#ffc040") * 1.1, palette.rgb("#ffd870"), 1.0)
# Where each house stands, its width and its turn.
HOUSES = (
    ((-0.86, 0.05, 0.3), 0.22, 25),
    ((-0.58, 0.19, 0.0), 0.26, -20),
    ((-0.42, 0.07, 0.45), 0.27, 15),
    ((-0.24, 0.29, -0.1), 0.25, 20),
    ((-0.04, 0.08, 0.5), 0.3, -18),
    ((0.33, 0.27, -0.05), 0.28, -25),
    ((0.36, 0.06, 0.5), 0.24, 22),
    ((0.64, 0.15, 0.2), 0.26, 15),
    ((0.9, 0.04, 0.4), 0.2, -25),
)


def _shrine() -> Model:
    post = lathe(STONE, [(0.1, 0), (0.1, 0.035), (0.05, 0.06), (0.04, 0.25), (0.095, 0.3)], 4)
    niche = box(STONE, 0.19, 0.19, 0.12).at(y=0.39)
    niche += plate(STONE, [(-0.095, 0.48), (0.095, 0.48), (0, 0.56)], 0.12)
    niche = niche.cut(rod(SOOT, (0, 0.33, 0.04), (0, 0.43, 0.04), 0.068))
    recess = rod(SOOT, (0, 0.37, 0), (0, 0.44, 0), 0.066).scaled(1, 1, 0.2).at(z=-0.015)
    eaves = box(OLD_BRASS, 0.19, 0.022, 0.17).roll(-40).at(0.068, 0.525).paired()
    lamp = lathe(BRASS, [(0.03, 0.3), (0.012, 0.318), (0.045, 0.345), (0.045, 0.352)]).at(z=0.04)
    sill = disc(BRASS, 0.058, 0.014).at(y=0.24) + box(BRASS, 0.21, 0.014, 0.19).at(y=0.3)
    return post + niche + recess + eaves + lamp + sill + ball(BRASS, 0.019).at(y=0.602)


def _shrine_lit(phase: float) -> Model:
    fire = flame(0.16, phase, 0.42, 0.7, PALE_FIRE).at(y=0.35, z=0.07)
    return _shrine() + halo(palette.FLAME_CORE, 0.17, 0.45).at(y=0.41, z=0.065) + fire


def _house(width: float, glass: Material) -> Model:
    half, eaves = width / 2, 0.62 * width
    gable = [(-half, -0.15), (half, -0.15), (half, eaves), (0, eaves + 0.7 * half), (-half, eaves)]
    slope = box(ROOF, 1.5 * half, 0.02, 1.15 * width)
    slope += box(SNOW, 1.45 * half, 0.022, 1.15 * width, 0.01).at(y=0.018)
    roof = slope.roll(-35).at(0.6 * half, eaves + 0.3 * half).paired()
    pane = box(glass, 0.15 * width, 0.17 * width, width + 0.01)
    spots = ((-0.27, 0.2), (0.27, 0.2), (-0.27, 0.48), (0, 0.48), (0.27, 0.48))
    windows = group(pane.at(x * width, y * width) for x, y in spots)
    return plate(WALL, gable, width) + roof + windows + pane.yaw(90).at(y=0.35 * width)


def _village(glass: Material) -> Model:
    hill = ball(CRAG, 1.15, 0.32, 0.3).embossed(lumps(0.12), 0.025).at(z=-0.1)
    hill += ball(CRAG, 1.15, 0.08, 0.3).embossed(lumps(0.1), 0.02).at(z=0.6)
    houses = group(_house(width, glass).yaw(turn).at(*place) for place, width, turn in HOUSES)
    tower = lathe(WALL, [(0.065, 0.2), (0.065, 0.74)], 4)
    tower += lathe(ROOF, [(0.088, 0.73), (0.042, 0.8), (0.002, 1.0)], 4)
    tower += rod(glass, (0, 0.63, 0.05), (0, 0.68, 0.05), 0.028).around(4)
    tower += box(glass, 0.03, 0.05, 0.14).at(y=0.5)
    fir = group(lathe(FIR, [(0.07 - y / 4, y), (0.002, y + 0.12)]) for y in (0, 0.06, 0.12))
    spots = ((-1.05, 0.08), (-0.8, 0.21), (-0.42, 0.36), (0.55, 0.3), (0.86, 0.19), (1.06, 0.07))
    return hill + houses + tower.yaw(20).at(x=0.04) + group(fir.at(x, y, -0.1) for x, y in spots)


def _bonfire(phase: float) -> Model:
    logs = rod(OAK, (0, 0.02, 0.2), (0, 0.3, 0.03), 0.022).around(9)
    fire = group(
        flame(height, (phase + 3 * x) % 1, 0.5).at(x, 0.1, 0.15)
        for x, height in ((-0.09, 0.42), (0.09, 0.48), (0, 0.75))
    )
    return logs + ball(COALS, 0.15, 0.12, 0.12) + halo(palette.AMBER, 0.36, 0.4).at(y=0.36) + fire


SPRITES = (
    Sprite("checkpoint", _shrine, height=SHRINE_HEIGHT, colors=48),
    Sprite(
        "checkpoint_lit", _shrine_lit, frames=4, fps=8, glow=0.9, height=SHRINE_HEIGHT, colors=128
    ),
    Sprite("village", lambda: _village(SOOT), height=1.0, colors=32),
    Sprite("village_lit", lambda: _village(CANDLELIT), glow=1, height=1.0, colors=48),
    Sprite("bonfire", _bonfire, frames=4, fps=8, glow=1, colors=96),
)
