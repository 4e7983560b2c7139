"""Walls, floors and ceilings of oak."""

import numpy as np

from noise import smoothstep
from palette import BRASS, CRIMSON, DARK_OAK, GOLD, IRON, MIDNIGHT, MOSS, OAK, PARCHMENT, SHADOW, VERDIGRIS, mix

from .canvas import Canvas
from .layouts import coursed
from .masonry import limewash
from .materials import (
    add_moulding,
    add_studs,
    add_timber,
    boarding,
    crack,
    facets,
    grain,
    patches,
    shaded,
    streak,
    wrought_iron,
)
from .shapes import (
    FROM_AXIS,
    X,
    Y,
    band,
    box,
    clouds,
    cover,
    disc,
    mirrored,
    overlap,
    repeat,
    shift,
    soften,
    star,
    stroke,
    union,
)

LEATHERS = [CRIMSON, CRIMSON * 0.8, MIDNIGHT * 1.25, MOSS * 0.85, OAK * 1.15, OAK * 0.85, PARCHMENT * 0.75]


def timber(rng):
    canvas = Canvas(limewash(rng))
    canvas.height += 0.22 * facets(rng, (9, 8)) + 0.06 * clouds(rng, 3)
    crack(canvas, rng, 0.5 * patches(rng, 14, 0.2))
    streak(canvas, rng)
    adzed = 0.3 * clouds(rng, 9, 0.4)
    braces = mirrored(stroke([(2, 76), (60, 6)], 8)) + adzed
    posts = union(6 - np.abs(repeat(X, 128)), 4.5 - FROM_AXIS, overlap(3.5 - np.abs(FROM_AXIS - 32), Y - 80)) + adzed
    rails = union(7 - np.abs(repeat(Y, 128)), band(Y, 75, 85)) + adzed
    canvas.paint(0.5 * soften(cover(union(braces, posts, rails)), 3), OAK * 0.9)

    wood = mix(DARK_OAK, OAK, 0.25)
    slanted = shift(grain(rng), np.sign(X - 64) * Y * 58 / 70, 0)
    canvas.add(braces, shaded(wood, slanted), slanted, 1.5, 1.5)
    add_timber(canvas, rng, posts, wood, base=0.6)
    add_timber(canvas, rng, rails, wood, upright=False, base=1.2)
    pegs = union(*(disc(0, 0, 1.3, (repeat(X, 32), repeat(Y, 128, y))) for y in (3, 80, 125)))
    add_studs(canvas, pegs, OAK * 0.8, 1.3)
    return canvas


def panelling(rng):
    """Linenfold panels above a rail, and square ones with a carved star below."""
    wood = mix(DARK_OAK, OAK, 0.55)
    canvas = Canvas(wood)
    add_timber(canvas, rng, X + 9, wood * 0.92)
    rails = union(band(Y, 0, 9), band(Y, 74, 88), band(Y, 116, 128))
    add_timber(canvas, rng, rails, wood * 0.92, upright=False, base=0.2)
    across = repeat(X, 128 / 3, 64)
    upper, lower = (overlap(14.5 - np.abs(across), band(Y, *span)) for span in ((13, 71), (91, 113)))
    panels = union(upper, lower)
    add_timber(canvas, rng, panels, wood * 1.08, base=-1, rise=0.1)
    add_moulding(canvas, panels, 3, shaded(wood * 1.1, 0.04 * clouds(rng, 4)), 1, 0.3)
    folds = np.cos(across * 2 * np.pi / 7)
    linen = overlap(10.5 - np.abs(across), band(Y, 19 - 1.8 * folds, 65 + 1.8 * folds))
    canvas.emboss(linen, 1.2 + 0.6 * folds)
    canvas.emboss(star(0, 102, 4, 10, 4.5, (across, Y)), 2.4, 4)
    add_timber(canvas, rng, band(Y, 78, 84), wood * 1.1, upright=False, base=1.6, rise=2, bevel=3)
    add_studs(canvas, disc(0, 0, 1.5, (repeat(X, 128 / 3), repeat(Y, 118, 4))), BRASS)
    return canvas


def _add_book(canvas, rng, spine, along, length):
    """A rounded leather spine, tooled in gold at distances `along` it."""
    leather = mix(LEATHERS[rng.integers(len(LEATHERS))], OAK * 0.8, 0.28) * rng.uniform(0.9, 1.15)
    canvas.add(spine, leather, rng.uniform(1.5, 2.6), 1.2, 2, gloss=0.2)
    inset = int(rng.integers(2, 4))
    bands = 0.5 - np.abs(np.abs(along - length / 2) - (length / 2 - inset - 0.5))
    canvas.paint(cover(overlap(spine, bands)) * rng.uniform(0.3, 0.9), GOLD * 0.9)
    if rng.random() < 0.6:
        label = overlap(spine - 0.8, band(along, length - inset - 7, length - inset - 3))
        canvas.paint(0.7 * cover(label), PARCHMENT * 0.85 if rng.random() < 0.5 else SHADOW)


def _fill_shelf(canvas, rng, floor, gap_at):
    """Stand books along a shelf, leaving 20 texels free from `gap_at`."""
    for left, end in ((6, gap_at), (gap_at + 20, 122)):
        while end - left >= 3:
            width, height = min(int(rng.integers(4, 7)), end - left), int(rng.integers(17, 25))
            _add_book(canvas, rng, box(left + 0.2, floor - height, left + width - 0.2, floor), floor - Y, height)
            left += width


def _add_pile(canvas, rng, left, floor):
    for level in range(3):
        start = left + int(rng.integers(1, 4))
        _add_book(canvas, rng, box(start, floor - 4 * level - 4, start + 16, floor - 4 * level), X - start, 16)


def _add_scrolls(canvas, _rng, left, floor):
    for x, y in ((4, 3), (10, 3), (16, 3), (7, 8.3), (13, 8.3), (10, 13.6)):
        end = disc(left + x, floor - y, 3)
        canvas.add(end, PARCHMENT * 0.88, 2, 0.8)
        canvas.tone(-0.55 * cover(end - 1.8))


def _add_flask(canvas, _rng, left, floor):
    x = left + 10
    canvas.add(union(disc(x, floor - 6, 6.3), box(x - 2, floor - 17, x + 2, floor - 6)), VERDIGRIS, 1, 4, 6, gloss=1)
    canvas.add(box(x - 1.5, floor - 20, x + 1.5, floor - 17), OAK * 1.3, 2)


def bookshelf(rng):
    canvas = Canvas(shaded(DARK_OAK * 0.7, grain(rng)))
    shelves = ((32, 78, _add_pile), (62, 24, _add_flask), (92, 90, _add_scrolls), (122, 40, _add_pile))
    for floor, gap_at, add_oddment in shelves:
        _fill_shelf(canvas, rng, floor, gap_at)
        add_oddment(canvas, rng, gap_at, floor)
    canvas.tone(0.05 * clouds(rng, 2, 0.8))
    boards = union(2 - np.abs(repeat(Y, 30, 34)), band(Y, -2, 6), band(Y, 122, 130))
    add_timber(canvas, rng, boards, OAK, upright=False, base=3, bevel=1)
    add_timber(canvas, rng, FROM_AXIS - 58, OAK * 0.92, base=3.6)
    canvas.emboss(0.8 - np.abs(FROM_AXIS - 62), -0.7)
    return canvas


def planks(rng):
    joints = [18, 82, 50, 114, 34, 98, 66, 2]
    canvas = boarding(rng, coursed([(16, [joint]) for joint in joints]), OAK * 1.12, upright=False)
    for row, joint in enumerate(joints):
        middle = row * 16 + 8
        nails = disc(3.5, 4, 0.95, (np.abs(repeat(X, 128, joint)), np.abs(Y - middle)))
        add_studs(canvas, nails, IRON * 0.7, 0.9)
        if row % 3 != 1:
            knot = np.hypot(repeat(X, 128, joint + rng.uniform(25, 100)) / 2, Y - middle - rng.uniform(-2, 2))
            canvas.tone(smoothstep(5, 1, knot) * (0.14 * np.sin(knot * 3.4) - 0.28))
    canvas.paint(0.16 * patches(rng, 8, 0.3), PARCHMENT * 0.65)
    return canvas


def beams(rng):
    """Boards on joists, and an iron-strapped main beam across them."""
    canvas = boarding(rng, coursed([(16, [16 + row * 32 % 128]) for row in range(8)]), OAK * 1.05, upright=False)
    adzed = 0.2 * clouds(rng, 10, 0.4)
    add_timber(canvas, rng, 5 - np.abs(repeat(X, 32, 16)) + adzed, OAK * 0.88, base=2, rise=2.5, bevel=2)
    beam = band(Y, 51, 77) + adzed
    add_timber(canvas, rng, beam, OAK * 0.84, upright=False, base=5, rise=3, bevel=3)
    along = repeat(X, 64, 32)
    canvas.add(overlap(beam + 0.7, 3.5 - np.abs(along)), wrought_iron(rng) * 0.85, canvas.height, 0.9, gloss=0.4)
    add_studs(canvas, disc(0, 6.5, 1.6, (along, np.abs(Y - 64))), IRON * 1.15)
    return canvas
