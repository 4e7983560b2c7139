"""Doors, and the arches that frame openings in the keep's walls."""

import numpy as np

from noise import smoothstep
from palette import (
    AMBER,
    COOL_STONE,
    CRIMSON,
    CRYSTAL,
    CRYSTAL_CORE,
    DARK_OAK,
    FLAME_CORE,
    GOLD,
    IRON,
    MIDNIGHT,
    OAK,
    RUST,
    SHADOW,
    SILVER,
    WARM_STONE,
    mix,
    ramp,
    rgb,
)

from .canvas import Canvas
from .layouts import bonded, coursed, outlined
from .masonry import ashlar
from .materials import add_moulding, add_studs, aged_brass, boarding, metal, shaded, wrought_iron
from .metalwork import plating
from .shapes import (
    FROM_AXIS,
    FROM_CENTRE,
    TO_BORDER,
    X,
    Y,
    arch,
    band,
    clouds,
    cover,
    diamond,
    disc,
    outline,
    overlap,
    polar,
    repeat,
    scroll,
    star,
    union,
)


def add_arch_stones(canvas, rng, opening, spring, width):
    """Ring an opening with wedges and jamb stones; returns their colour for matching parts."""
    wedge = np.floor(np.arctan2(X - 64, spring - Y) / np.pi * 9 + 0.5) + 5
    stones = outlined(np.where(Y < spring, wedge, 12 + (Y - spring) // 12).astype(int))
    colour = shaded(mix(COOL_STONE, WARM_STONE, 0.55), 0.045 * clouds(rng, 7, 0.85) + 0.03 * clouds(rng, 1))
    ring = band(opening, -width, 0)
    canvas.add(ring + 0.7, colour * 0.5, 1, 0)
    shape = overlap(ring, stones.depth - 0.5) + 0.15 * clouds(rng, 4)
    canvas.add(shape, shaded(colour, 0.08 * stones.each(rng)), 1.6 + 0.12 * clouds(rng, 5), 1.8, 1.8)
    return colour


def _leaf(rng, colour):
    """A door of eight upright boards, grimy toward its foot."""
    canvas = boarding(rng, coursed([(16, [0])] * 8).transposed(), colour)
    canvas.tone(-0.25 * smoothstep(100, 132, Y + 5 * clouds(rng, 3, 0.6, (6, 1))))
    return canvas


def _add_rim(canvas, colour, stud_colour):
    canvas.add(band(TO_BORDER, 0, 7), colour, 2, 1.4, 1.4, gloss=0.5)
    studs = disc(0, 0, 1.6, (repeat(X, 15.1, 64), repeat(Y, 15.1, 64)))
    add_studs(canvas, overlap(studs, 7 - TO_BORDER), stud_colour)


def _add_ring_pull(canvas, x, y, colour):
    canvas.add(star(x, y, 8, 9, 6), colour * 0.8, 2.4, 1, 1.4, gloss=0.5)
    canvas.add(outline(disc(x, y + 8, 8), 2.8), colour * 1.2, 4, 1.5, 1.4, gloss=1)
    add_studs(canvas, disc(x, y, 3), colour * 1.1, 3)


def _add_strap_hinges(canvas, colour, stud_colour):
    for y in (28, 100):
        folded = (X, np.abs(Y - y))
        strap = overlap(5 - X / 50 - folded[1], 100 - X)
        curls = union(scroll(30, 11, 8.5, -1.5, 1.2, 2.6, folded), scroll(86, 8, 6, -1.6, 1.1, 2.2, folded))
        canvas.add(union(strap, curls, diamond(104, y, 11, 5.5)), colour, 1.4, 1.3, 1.3, gloss=0.6)
        add_studs(canvas, overlap(disc(0, y, 1.7, (repeat(X, 16, 8), Y)), 110 - X), stud_colour)


def oak(rng):
    canvas = _leaf(rng, OAK * 1.08)
    fittings = wrought_iron(rng) * 0.85
    _add_strap_hinges(canvas, fittings, IRON * 1.3)
    add_studs(canvas, overlap(diamond(0, 8, 2.2, 2.2, (repeat(X, 16, 8), FROM_CENTRE[1])), 92 - X), IRON)
    _add_rim(canvas, fittings, IRON * 1.25)
    _add_ring_pull(canvas, 104, 60, IRON * 1.05)
    return canvas


def _add_lock_plate(canvas, rng, colour):
    """A shield at eye height, large enough to name its key from across a hall."""
    shield = overlap(36 - np.hypot(FROM_AXIS + 18, np.maximum(Y - 58, 0)), Y - 42 - 3 * np.sin(FROM_AXIS / 5.7))
    canvas.add(shield + 2, SHADOW * 1.6, 2.4, 0.4)
    canvas.add(shield, metal(rng, colour), 3, 1.6, 1.6, gloss=0.8)
    canvas.emboss(outline(shield - 3.6, 1.4), -0.7, 0.7)
    canvas.emboss(shield - 4, 1.5, 12)
    keyhole = union(disc(64, 59, 4.3), overlap(1.3 + (Y - 60) * 0.2 - FROM_AXIS, band(Y, 60, 74)))
    canvas.emboss(keyhole + 2.2, 0.9, 1.2)
    canvas.add(keyhole, SHADOW, 3, 0)


def iron_door(rng):
    canvas = plating(rng, bonded(32, 128, stagger=0), wrought_iron(rng) * 0.9, RUST)
    straps = wrought_iron(rng) * 1.08
    canvas.add(4.5 - np.abs(FROM_CENTRE[0] - FROM_CENTRE[1]) * 0.707, straps * 0.9, 2, 1.2, gloss=0.5)
    canvas.add(5 - np.abs(FROM_CENTRE[1] - 36), straps, 2.8, 1.2, gloss=0.5)
    add_studs(canvas, disc(0, 36, 2, (repeat(X, 12, 64), FROM_CENTRE[1])), IRON * 1.3, 2)
    _add_rim(canvas, straps, IRON * 1.3)
    _add_lock_plate(canvas, rng, IRON * 1.1)
    return canvas


def _treasury_door(rng, paint, trim):
    """Painted boards with scrollwork and a lock in one precious metal."""
    canvas = _leaf(rng, paint)
    fittings = metal(rng, trim * 0.85)
    canvas.add(3 - FROM_CENTRE[1], fittings, 1.2, 1.2, 1.5, gloss=0.8)
    add_studs(canvas, disc(0, 64, 1.6, (repeat(X, 10, 64), Y)), trim)
    curls = union(
        scroll(42, 42, 14, 0.9, 1.5, 2.6, FROM_CENTRE),
        scroll(12, 46, 10.5, 2.6, -1.35, 2.3, FROM_CENTRE),
        scroll(45, 12, 9.5, -1.2, 1.3, 2.2, FROM_CENTRE),
        diamond(0, 39, 3.6, 17, FROM_CENTRE),
    )
    canvas.add(curls, fittings, 1.3, 1.3, 1.4, gloss=0.9)
    _add_rim(canvas, fittings * 0.92, trim)
    _add_lock_plate(canvas, rng, trim)
    return canvas


def gold_door(rng):
    return _treasury_door(rng, mix(CRIMSON, DARK_OAK, 0.5), GOLD)


def silver_door(rng):
    return _treasury_door(rng, mix(MIDNIGHT, IRON, 0.3), SILVER * 0.95)


def gate(rng):
    """A brass sunburst around a crystal, with channels that carry its light to the rim."""
    polished = aged_brass(rng)
    radius, angle = polar(64, 64)
    canvas = Canvas(polished * 0.86, gloss=0.6)
    canvas.height += np.abs(repeat(angle, np.pi / 14)) * radius * 0.4 - 1.5
    canvas.add(outline(radius - 48, 4), polished, 1.2, 1.4, 2, gloss=0.8)
    canvas.add(union(*(4.5 - offset for offset in FROM_CENTRE)), polished * 0.95, 2, 1.2, gloss=0.7)
    _add_rim(canvas, polished, GOLD * 0.9)
    canvas.add(28 - radius, metal(rng, MIDNIGHT * 0.62), 1.5, 0)
    add_moulding(canvas, 28 - radius, 7, polished * 1.1, 3.2, 0.8)

    channels = overlap(union(*(1 - offset for offset in FROM_CENTRE)), band(radius, 36, 56))
    crystal = overlap(10 - FROM_AXIS, diamond(64, 64, 19, 24))
    canvas.emboss(channels + 1, -1)
    canvas.halo(union(crystal, channels), CRYSTAL, 5, 0.6)
    canvas.shine(channels, CRYSTAL)
    table = overlap(4.5 - FROM_AXIS, diamond(64, 64, 10, 13))
    facing = np.where(FROM_CENTRE[1] > 7 + FROM_AXIS * 0.4, np.sign(64 - Y) * 0.24, 0) + np.sign(64 - X) * 0.2
    brightness = np.where(table > 0, 0.85 - (Y - 58) / 60, 0.45 + facing)
    canvas.shine(crystal, ramp(brightness, [(0, rgb("#1c7ca4")), (0.5, CRYSTAL), (1, CRYSTAL_CORE)]))
    return canvas


def exit_arch(rng):
    """Stairs that climb into daylight."""
    canvas = ashlar()
    opening = arch(36, 52, 140)
    add_arch_stones(canvas, rng, opening, spring=52, width=12)
    canvas.add(diamond(64, 9, 5, 7), metal(rng, GOLD), 3.4, 2.4, 4, gloss=0.9)

    far_end = arch(16, 48, 72)
    nearness = np.clip(-far_end / np.maximum(opening - far_end, 1e-3), 0, 1)
    daylight = [(0, FLAME_CORE), (0.3, rgb("#f0c070")), (0.7, rgb("#a87848")), (1.1, rgb("#584438"))]
    ribs = smoothstep(0.2, 0, nearness**0.7 * 4 % 1)
    bed_joints = smoothstep(0.14, 0, (Y - 52) / (1 + 1.25 * nearness) / 6 % 1) * (Y > 52)
    passage = ramp(nearness + 0.13 * np.maximum(ribs, bed_joints) + 0.02 * clouds(rng, 3), daylight)
    passage = mix(passage, ramp(Y, [(32, rgb("#fffcec")), (72, FLAME_CORE)]), cover(far_end))

    edges = np.float32([72, 76, 81, 87, 93, 100, 108, 117, 128])
    step = np.interp(Y, edges, np.arange(len(edges))).astype(np.float32)
    riser = smoothstep(0.3, 0.38, step % 1) * (0.62 - 0.2 * (step % 1))
    stairs = ramp(step / 22 + riser + (FROM_AXIS / 62) ** 2 + 0.03 * clouds(rng, 3, 0.8, (1, 3)), daylight)
    flight = overlap(Y - 72, 18.5 + np.floor(step) * 2.6 - FROM_AXIS)
    canvas.halo(opening, AMBER, 6, 0.3)
    canvas.shine(opening, mix(passage, stairs, cover(flight)))
    return canvas
