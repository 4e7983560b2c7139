"""Banners and carpet."""

import numpy as np

from palette import BRASS, CRIMSON, FLAME_CORE, GOLD, MIDNIGHT, PARCHMENT, mix

from .canvas import Canvas
from .masonry import ashlar
from .materials import metal, patches, shaded
from .shapes import (
    FROM_AXIS,
    X,
    Y,
    band,
    box,
    clouds,
    cover,
    diamond,
    disc,
    outline,
    overlap,
    repeat,
    star,
    stroke,
    union,
)

FOLDED = (FROM_AXIS, Y)


def _lantern_emblem():
    """The keep's device, centred near (64, 54): the lantern with its rays, and its flame."""
    cage = overlap(10.5 - (Y - 45) * 0.13 - FROM_AXIS, band(Y, 45, 69))
    roof = overlap((Y - 32) * 0.7 - FROM_AXIS * 0.62, 45 - Y)
    foot = union(box(54, 68, 74, 71), diamond(64, 71, 6, 7))
    rays = [stroke(ray, 1.6, FOLDED) for ray in ([(15, 56), (20, 56)], [(15, 50), (19, 46)], [(13, 62), (18, 66)])]
    lantern = union(outline(cage, 2.2), roof, foot, outline(disc(64, 29, 3.6), 1.8), *rays)
    return lantern, union(disc(64, 61, 3.8), diamond(64, 58, 3.8, 9.5))


def _weave(rng):
    return 0.03 * clouds(rng, 0.8, 0.6, (4, 1)) + 0.03 * clouds(rng, 0.8, 0.6, (1, 4))


def _hang_banner(rng, dye):
    canvas = ashlar()
    cloth = overlap(28 - FROM_AXIS, Y - 10, (119 - FROM_AXIS * 0.6 - Y) * 0.86)
    lantern, flame = _lantern_emblem()
    trim = union(outline(cloth - 4, 2), star(64, 93, 4, 8, 2.8), diamond(13, 89, 2.2, 3.2, FOLDED))
    colour = mix(dye, GOLD * 0.92, cover(union(lantern, trim)))
    colour = shaded(mix(colour, FLAME_CORE, cover(flame)), _weave(rng))

    sway = 0.5 * clouds(rng, 14, 0.2, (6, 1))
    folds = np.sin((X - 64) * (0.44 - Y / 900) + sway) * (0.7 + Y / 130)
    fringe = overlap(cloth + 3.5, 28 - FROM_AXIS, Y - 100, 0.65 - np.abs(repeat(X, 2, 0.5)))
    canvas.add(fringe, GOLD * 0.85, 3.5, 0.3)
    canvas.add(cloth + 0.3 * folds, colour, 4.5 + folds, 0.6)

    polished = metal(rng, BRASS * 1.1)
    canvas.add(stroke([(29, 9), (99, 9)], 3.6), polished, 5, 1.8, 1.8, gloss=0.9)
    canvas.add(union(disc(35, 9, 3.2, FOLDED), diamond(39, 9, 4, 2, FOLDED)), polished, 5, 2.6, 3, gloss=0.9)
    loops = overlap(3.5 - np.abs(repeat(X, 12, 64)), 28 - FROM_AXIS, band(Y, 6, 13))
    canvas.add(loops, shaded(dye, _weave(rng)), 6, 1.4, 2)
    return canvas


def banner(rng):
    return _hang_banner(rng, CRIMSON * 0.97)


def banner_blue(rng):
    return _hang_banner(rng, MIDNIGHT * 1.08)


def carpet(rng):
    """An all-over damask, so that a carpet can be any shape."""
    across, down = np.abs(repeat(X, 64, 32)), np.abs(repeat(Y, 64, 32))
    ogee = (16 + 16 * np.cos(down * np.pi / 32) - across) * 0.72
    old_gold = mix(GOLD, CRIMSON, 0.35) * 0.9
    canvas = Canvas(CRIMSON * 0.98)
    canvas.paint(cover(-ogee), CRIMSON * 0.84)
    canvas.paint(cover(outline(ogee, 5)), CRIMSON * 0.62)
    canvas.paint(cover(outline(ogee, 1.4)), old_gold)

    radius, angle = np.hypot(across, down), np.arctan2(down, across)
    flower = 8.5 + 4 * np.abs(np.cos(angle * 4)) + 1.5 * np.cos(angle * 4) - radius
    canvas.paint(cover(flower + 1.2), old_gold)
    canvas.paint(cover(flower), MIDNIGHT * 0.95)
    canvas.paint(cover(star(0, 0, 8, 7.5, 3.6, (across, down))), old_gold * 1.1)
    canvas.paint(cover(2 - radius), CRIMSON)
    sprig = star(32, 32, 4, 13, 4.5, (across, down))
    canvas.paint(cover(union(outline(sprig, 1.3), sprig - 2.2, disc(24, 24, 1.6, (across, down)))), old_gold)
    canvas.paint(0.1 * patches(rng, 12, 0.3), PARCHMENT * 0.7)
    canvas.tone(_weave(rng) + 0.05 * clouds(rng, 1))
    return canvas
