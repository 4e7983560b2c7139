"""Walls of plain stone, brick and ice."""

import numpy as np

from noise import seeded, smoothstep
from palette import BRICK, COOL_STONE, ICE, MARBLE, MOSS, PLASTER, SNOW, WARM_STONE, mix, rgb

from .canvas import Canvas
from .layouts import bonded, coursed, fitted, irregular
from .materials import add_moulding, crack, facets, grow_moss, metal, patches, shaded, stonework, streak, veined
from .shapes import X, Y, band, clouds, cover, diamond, repeat, shift, stroke, union

COOL_STONES = [COOL_STONE, rgb("#868c97"), rgb("#8d9096"), rgb("#888f97"), rgb("#8e8f94")]
FIELD_STONES = [rgb("#8c8f95"), rgb("#96928c"), rgb("#9a948a"), rgb("#88898d"), rgb("#938f8c")]
ASHLAR_COURSES = [
    (22, [0, 46, 84]),
    (20, [22, 64, 106]),
    (22, [6, 42, 88]),
    (22, [26, 70, 110]),
    (20, [10, 50, 92]),
    (22, [28, 66, 108]),
]


def ashlar(_rng=None):
    """The main wall. It has its own seed, so that every surface set into it matches."""
    rng = seeded("ashlar")
    layout = coursed(ASHLAR_COURSES)
    canvas = stonework(rng, layout, COOL_STONES, joint=0.8, bevel=1.8, rise=1.7, rough=0.8)
    canvas.tone(0.018 * layout.shuffle(rng, clouds(rng, 1, 0.5, (4, 1))))
    crack(canvas, rng, 0.6 * patches(rng, 14, 0.1))
    streak(canvas, rng)
    return canvas


def cracked_ashlar(rng):
    """The tell of a secret wall: one long crack, and a mason's mark beside it."""
    canvas = ashlar()
    trunk = stroke([(70, 8), (64, 24), (69, 37), (58, 52), (63, 68), (54, 82), (58, 98), (50, 118)], 1.4)
    forks = union(stroke([(58, 52), (49, 56), (44, 64)], 1), stroke([(63, 68), (76, 76), (80, 88)], 1))
    split = shift(union(trunk, forks), 0.7 * clouds(rng, 5), 0.7 * clouds(rng, 5))
    mark = 0.55 - np.abs(diamond(77, 53, 3.5, 5))
    canvas.emboss(union(split, mark) + 0.3, -1.2, 0.8)
    canvas.tone(-0.3 * cover(split) - 0.12 * cover(mark))
    return canvas


def battlements(_rng):
    """Two merlons on a low course of ashlar, with the sky between them."""
    canvas = ashlar()
    merlons = np.minimum(19 - np.abs(repeat(X, 64, 32)), Y - 64)
    wall = union(merlons, Y - 106)
    canvas.emboss(wall, 2, 2.5)
    canvas.opacity = cover(wall)
    return canvas


def brick(rng):
    colours = [BRICK, BRICK, rgb("#ad7556"), rgb("#985c4c"), rgb("#b07e60"), rgb("#8e6256")]
    layout = bonded(128 / 6, 8).wobbled(rng, 0.18, 14)
    canvas = stonework(rng, layout, colours, 0.7, 1.1, 1.0, rough=0.7, chips=0.6, mortar=rgb("#a09684"))
    canvas.paint(0.2 * patches(rng, 9, 0.15), PLASTER)
    streak(canvas, rng, 0.18)
    return canvas


def stone(rng):
    layout = fitted(rng, 16, [(2, 3), (2, 4), (3, 4), (2, 2), (3, 3), (2, 5)]).worn(2.4).wobbled(rng, 1.3, 18)
    canvas = stonework(rng, layout, FIELD_STONES, 0.7, 3.6, 2.6, rough=1.6, mortar=rgb("#7a7469"))
    crack(canvas, rng, patches(rng, 12, 0.1))
    return canvas


def sandstone(rng):
    layout = coursed([(32, [0, 60]), (16, [20, 56, 98]), (32, [36, 84]), (16, [14, 62, 104]), (32, [30, 88])])
    colours = [WARM_STONE * 0.96, rgb("#b29876"), rgb("#b6a282"), rgb("#b09a7c")]
    canvas = stonework(rng, layout.worn(1.2), colours, 0.7, 2.4, 1.8, rough=0.7, mortar=rgb("#8a7860"))
    strata = layout.shuffle(rng, shift(clouds(rng, 4, 0.65, (1, 14)), 0, 1.2 * clouds(rng, 30, 0.3)))
    canvas.height += 0.1 * strata
    canvas.paint(0.22 * smoothstep(0.3, 1.8, strata), rgb("#a2744c"))
    streak(canvas, rng, 0.1)
    return canvas


def mossy_stone(rng):
    layout = fitted(rng, 12, [(2, 3), (2, 4), (2, 2), (3, 3)]).worn(2.4).wobbled(rng, 1.1, 18)
    canvas = stonework(rng, layout, FIELD_STONES + COOL_STONES, 0.7, 3.6, 2.6, rough=1.5)
    crack(canvas, rng, patches(rng, 12, 0.2))
    streak(canvas, rng, 0.25)
    grow_moss(canvas, rng, 1.6)
    return canvas


def rock(rng):
    """A cliff: tilted slabs that break into smaller ones."""
    canvas = Canvas(rgb("#80848e"))
    for counts, relief in (((3, 5), 5.0), ((7, 9), 1.9), ((18, 16), 0.55)):
        slabs = irregular(rng, counts, 1.0, (1.5, 1)).wobbled(rng, 0.8, 12)
        tilt = slabs.shuffle(rng, clouds(rng, 150 / counts[1], 0.08))
        canvas.height += relief * (0.3 * tilt + 0.3 * slabs.each(rng) + slabs.depth * counts[1] / 70)
        canvas.paint(slabs.each(rng, 0, 0.25), rgb("#a4947c"))
        canvas.tone(-0.07 * relief * smoothstep(1.1, 0, slabs.depth) * patches(rng, 18, 0.6))
    strata = shift(clouds(rng, 4, 0.6, (1, 8)), 0, 2.5 * canvas.height)
    canvas.height += 0.16 * strata + 0.12 * clouds(rng, 3)
    canvas.tone(0.06 + 0.03 * strata + 0.045 * clouds(rng, 1))
    canvas.paint(0.45 * patches(rng, 2, 0.3) * patches(rng, 14, 0.14), MOSS * 1.1)
    return canvas


def plaster(rng):
    """Trowelled lime, worn through its top coat here and there, over a hint of the blocks beneath."""
    canvas = Canvas(limewash(rng) * np.float32([0.94, 0.92, 0.9]))
    canvas.height += 0.1 * clouds(rng, 1.5)
    top_coat = (clouds(rng, 13, 0.5, (1, 1.5)) + 1.05) * 4
    canvas.add(top_coat, limewash(rng), 0, 0.4)
    canvas.height += 0.3 * facets(rng, (9, 6)) + 0.035 * clouds(rng, 3)
    joints = smoothstep(2.2, 0, bonded(32, 16).wobbled(rng, 0.6, 12).depth) * patches(rng, 20, 0.4)
    canvas.height -= 0.4 * joints
    crack(canvas, rng, 0.45 * patches(rng, 18, 0.25), (4, 4))
    streak(canvas, rng, 0.1)
    return canvas


def limewash(rng):
    return shaded(PLASTER * 0.85, 0.025 * clouds(rng, 12, 0.8) + 0.02 * clouds(rng, 1))


def _marble_wall(rng, ground, vein, trim, trim_gloss):
    """Two sunken panels over a dado."""
    layout = coursed([(92, [0, 64]), (36, [0, 64])])
    canvas = Canvas(ground * 0.55)
    canvas.add(layout.depth - 0.4, veined(rng, layout, ground * 0.92, vein), 0, 1, 1.2, gloss=0.3)
    panels = layout.depth - 10
    canvas.add(panels, veined(rng, layout, ground, vein), -0.6, 0.9, 3, gloss=0.3)
    add_moulding(canvas, panels, 3.5, trim, 0.6, trim_gloss)
    canvas.add(band(Y, 89, 95), trim, 1, 1.8, 2.5, trim_gloss)
    lozenge = diamond(0, 110, 9, 5, (repeat(X, 64, 32), Y))
    canvas.add(lozenge, trim, 0.3, 1.8, 4, trim_gloss)
    return canvas


def marble(rng):
    return _marble_wall(rng, MARBLE * 0.87, rgb("#606878"), metal(rng, rgb("#b4ab9a")), 0.3)


def dark_marble(rng):
    return _marble_wall(rng, rgb("#465064"), rgb("#bcc4c8"), metal(rng, rgb("#a5884e")), 0.8)


def ice(rng):
    layout = bonded(64, 32).worn(2).wobbled(rng, 0.5, 16)
    canvas = Canvas(ICE * 0.7)
    depths = smoothstep(0, 15, layout.depth + 2.5 * layout.shuffle(rng, clouds(rng, 16)))
    colour = shaded(mix(ICE * 0.8, rgb("#4c7498"), depths * 0.85), 0.06 * layout.each(rng))
    canvas.add(layout.depth - 0.8, colour, 0, 2 + 0.8 * facets(rng, (7, 6)), 3, gloss=0.4)
    shards = irregular(rng, (6, 5), 1.0)
    fractures = np.exp(-shards.depth * 1.6) * 0.55 + np.exp(-shards.depth / 4) * shards.each(rng, 0, 0.3)
    canvas.paint(layout.shuffle(rng, fractures * patches(rng, 18, 0.55)), SNOW * 0.9)
    frost = smoothstep(3.5, 0, layout.depth + 1.2 * clouds(rng, 2.5, 0.9))
    canvas.paint(0.7 * frost + 0.5 * smoothstep(2.3, 3, clouds(rng, 1.3, 0.3)), SNOW * 0.84)
    return canvas
