"""What is let into floors and doorways for the beams: sockets, rails, conduits and the sun gate."""

import numpy as np
from numpy.random import Generator

from noise import seeded
from palette import AMBER, DARK_STONE, FLAME_CORE, GOLD, IRON, SHADOW, SILVER, WHITE, ramp, rgb

from .canvas import Canvas
from .layouts import bonded
from .materials import add_studs, aged_brass, metal, stonework, wrought_iron
from .metalwork import plating
from .paving import flagstone
from .shapes import (
    FROM_CENTRE,
    MIDDLE,
    TO_BORDER,
    X,
    Y,
    band,
    diamond,
    disc,
    outline,
    overlap,
    polar,
    repeat,
    star,
)

RADIUS, ANGLE = polar(MIDDLE, MIDDLE)
OFF_DIAGONALS = np.abs(FROM_CENTRE[0] - FROM_CENTRE[1]) * 0.707


def _dark_stone() -> Canvas:
    """The same slabs under every fitting, so that neighbouring cells match."""
    colours = [DARK_STONE * shade for shade in (0.78, 0.85, 0.92)]
    layout = bonded(64, 64, stagger=0)
    return stonework(seeded("fittings"), layout, colours, 0.6, 1.6, 1, 0.4, 0.5, SHADOW * 1.5)


def _socket(plate: np.ndarray, colour: np.ndarray, bolts: np.ndarray) -> Canvas:
    canvas = _dark_stone()
    canvas.add(plate + 2.5, SHADOW, 0.5, 0)
    canvas.add(plate, colour * 0.85, 1, 1, 1.5, gloss=0.6)
    canvas.add(band(plate, 0, 8), colour * 1.1, 1.6, 1.4, 2, gloss=0.8)
    slot = overlap(4.5 - OFF_DIAGONALS, plate - 12)
    canvas.add(slot + 2.5, colour * 1.15, 2, 0.8, gloss=0.8)
    canvas.add(slot, SHADOW, 1, 0)
    add_studs(canvas, bolts, colour * 1.1, 3)
    return canvas


def _bolts(reach: float) -> np.ndarray:
    return disc(reach, 0, 3.6, (np.maximum(*FROM_CENTRE), np.minimum(*FROM_CENTRE)))


def socket(rng: Generator) -> Canvas:
    return _socket(55 - RADIUS, aged_brass(rng) * 1.18, _bolts(34))


def socket_square(rng: Generator) -> Canvas:
    return _socket(TO_BORDER - 13, metal(rng, SILVER * 0.88), _bolts(32))


def _railway(rng: Generator, *tracks: tuple[np.ndarray, np.ndarray]) -> Canvas:
    """Each track is given as the coordinates along it and across it."""
    canvas, iron, steel = _dark_stone(), wrought_iron(rng), metal(rng, SILVER * 0.88)
    for along, across in tracks:
        aside, from_tie = np.abs(across - MIDDLE), repeat(along, 32, 16)
        ties = overlap(5 - np.abs(from_tie), 44 - aside)
        if len(tracks) > 1:
            ties = overlap(ties, np.abs(along - MIDDLE) - 36)
        canvas.add(ties, metal(rng, rgb("#7c5638")), 1, 1, 1.5, gloss=0.2)
        add_studs(canvas, overlap(disc(0, 38, 2, (from_tie, aside)), ties), IRON * 1.4, 2)
    from_rails = np.min([np.abs(np.abs(across - MIDDLE) - 26) for _, across in tracks], axis=0)
    canvas.add(7 - from_rails, iron * 0.55, 2, 0.8, gloss=0.4)
    canvas.add(3.6 - from_rails, steel, 3, 1.4, 2, gloss=0.9)
    return canvas


def rail_ew(rng: Generator) -> Canvas:
    return _railway(rng, (X, Y))


def rail_ns(rng: Generator) -> Canvas:
    return _railway(rng, (Y, X))


def rail_cross(rng: Generator) -> Canvas:
    return _railway(rng, (X, Y), (Y, X))


def turntable(rng: Generator) -> Canvas:
    canvas, polished = _dark_stone(), aged_brass(rng) * 1.2
    canvas.add(62 - RADIUS, SHADOW, 0, 0)
    spokes = overlap(3.5 - np.abs(repeat(ANGLE, np.pi / 3)) * RADIUS, 42 - RADIUS)
    canvas.add(40 - RADIUS, metal(rng, IRON * 0.55), 0, 0.3, gloss=0.4)
    canvas.add(spokes, polished * 0.8, 0.6, 1.2, 2, gloss=0.7)
    teeth = 54 + np.clip(12 * np.cos(ANGLE * 16), -5.5, 5.5) - RADIUS
    canvas.add(overlap(teeth, RADIUS - 36), polished, 1.2, 1.5, 2, gloss=0.8)
    rivets = disc(42.5, 0, 2, (RADIUS, repeat(ANGLE, np.pi / 8) * RADIUS))
    add_studs(canvas, rivets, GOLD, 2)
    canvas.add(12 - RADIUS, polished, 1.5, 1.5, 2, gloss=0.8)
    add_studs(canvas, 5 - RADIUS, IRON * 1.3, 4)
    return canvas


def _conduit(rng: Generator, along: np.ndarray, across: np.ndarray) -> Canvas:
    # Seeded as the plain floor is, so that the joints run on into the cells around.
    canvas, aside = flagstone(seeded("flagstone")), np.abs(across - MIDDLE)
    polished = metal(rng, GOLD * 0.92)
    canvas.add(9.5 - aside, SHADOW * 1.6, 0.8, 0)
    canvas.add(7 - aside, polished, 1, 1, 1.5, gloss=0.7)
    canvas.emboss(1.6 - aside, -0.8)
    boss = diamond(0, 0, 14, 14, (repeat(along, 64, 32), aside))
    canvas.add(boss + 1.5, SHADOW * 1.6, 1.5, 0)
    canvas.add(boss, polished * 1.05, 1.8, 2, 6, gloss=0.8)
    return canvas


def conduit_ew(rng: Generator) -> Canvas:
    return _conduit(rng, X, Y)


def conduit_ns(rng: Generator) -> Canvas:
    return _conduit(rng, Y, X)


def sun_gate(rng: Generator) -> Canvas:
    """Black iron, bearing the sun that stands for white light, with a lens at its heart."""
    iron, polished = wrought_iron(rng), metal(rng, GOLD * 0.95)
    canvas = plating(rng, bonded(32, 128, stagger=0), iron * 0.48, SHADOW * 1.5)
    canvas.add(band(TO_BORDER, 0, 7), iron * 0.72, 2, 1.4, 1.4, gloss=0.5)
    rivets = disc(0, 0, 1.7, (repeat(X, 15.1, MIDDLE), repeat(Y, 15.1, MIDDLE)))
    add_studs(canvas, overlap(rivets, 7 - TO_BORDER), GOLD * 0.8)
    canvas.add(outline(RADIUS - 40, 3), iron * 0.9, 2, 1.2, 1.5, gloss=0.6)
    canvas.add(star(MIDDLE, MIDDLE, 8, 55, 23), polished, 3, 5, 12, gloss=0.8)
    canvas.add(20 - RADIUS, SHADOW * 1.5, 7, 0)
    canvas.add(band(RADIUS, 14, 18.5), polished, 7.5, 1.6, 2.2, gloss=1)
    lens = [(0, WHITE), (6, FLAME_CORE), (14, AMBER), (22, rgb("#8a4416"))]
    canvas.shine(13.5 - RADIUS, ramp(np.hypot(X - 60, Y - 60), lens))
    return canvas
