"""Floors and ceilings of laid stone."""

import numpy as np

from palette import BRASS, COOL_STONE, CRIMSON, GOLD, MARBLE, MIDNIGHT, MORTAR, PARCHMENT, WARM_STONE, mix, rgb

from .canvas import Canvas
from .layouts import bonded, fitted, irregular, outlined
from .masonry import COOL_STONES, FIELD_STONES
from .materials import crack, grow_moss, metal, patches, shaded, stonework, veined
from .shapes import X, Y, clouds, cover, diamond, polar, repeat, star


def flagstone(rng):
    layout = fitted(rng, 10, [(2, 2), (2, 3), (3, 2), (3, 3), (3, 4)]).worn(1.5).wobbled(rng, 0.45, 20)
    colours = [mix(colour, rgb("#858380"), 0.55) for colour in FIELD_STONES]
    canvas = stonework(rng, layout, colours, 0.8, 2.2, 1.4, rough=0.6, mortar=rgb("#5e5c52"))
    # Sandstone flags split along their beds, leaving shallow terraces.
    canvas.height += (
        0.3 * np.floor(layout.shuffle(rng, clouds(rng, 24, 0.45)) * 0.9).clip(-1, 1) * cover(layout.depth - 2)
    )
    crack(canvas, rng, 0.8 * patches(rng, 16, 0.16))
    return canvas


def cobbles(rng):
    layout = irregular(rng, (10, 9), 0.6).worn(2).wobbled(rng, 0.4, 10)
    canvas = stonework(rng, layout, FIELD_STONES + COOL_STONES, 0.5, 4.5, 2.6, 0.8, 0.4, rgb("#746c5c"))
    canvas.gloss += 0.12
    grow_moss(canvas, rng, -0.1)
    return canvas


def vault(rng):
    """Four stepped coffers, each with a gilt star on midnight blue."""
    layout = bonded(64, 64, stagger=0)
    canvas = stonework(rng, bonded(32, 32, stagger=0), COOL_STONES, 0.2, 1, 0.6, 0.5, 0.3)
    stone = shaded(COOL_STONE, 0.04 * clouds(rng, 9, 0.85) + 0.03 * clouds(rng, 1))
    for level, inset in enumerate((7, 11.5, 16), 1):
        canvas.paint(cover(layout.depth - inset), stone * (1.04 - 0.03 * level))
        canvas.emboss(layout.depth - inset, -1.7, 2)
    panel = layout.depth - 18
    canvas.add(panel, shaded(mix(MIDNIGHT, COOL_STONE, 0.3), 0.07 * clouds(rng, 5, 0.8)), -4.6, 0)
    canvas.add(
        star(0, 0, 8, 11.5, 5, (repeat(X, 64, 32), repeat(Y, 64, 32))),
        metal(rng, BRASS * 1.15),
        -4.4,
        2.4,
        4,
        gloss=0.7,
    )
    across, down = repeat(X, 64), repeat(Y, 64)
    radius = np.hypot(across, down)
    canvas.add(4.6 + 1.8 * np.abs(np.cos(np.arctan2(down, across) * 4)) - radius, stone * 1.08, 0.7, 1.5, 2)
    canvas.emboss(2.4 - radius, 1.4, 2.4)
    return canvas


def tiles(rng):
    layout = bonded(32, 32, stagger=0)
    pale = veined(rng, layout, MARBLE * 0.9, rgb("#7c7c84"))
    dark = veined(rng, layout, rgb("#4e586e"), rgb("#a4b0bc"))
    canvas = Canvas(MORTAR)
    chipped = layout.depth - 0.4 - np.maximum(clouds(rng, 4) - 1.6, 0)
    canvas.add(chipped, mix(pale, dark, (X // 32 + Y // 32) % 2), 0, 0.7, 1.2, gloss=0.3)
    canvas.add(diamond(0, 0, 5, 5, (repeat(X, 64, 32), repeat(Y, 64, 32))), metal(rng, BRASS), 0.4, 0.6, gloss=0.6)
    crack(canvas, rng, 0.4 * patches(rng, 14, 0.08))
    return canvas


def mosaic(rng):
    """A sun medallion: tesserae run in rings inside it and in rows outside."""
    tessera, rim = 4, 56
    radius, angle = polar(64, 64)
    ring = radius // tessera
    per_ring = np.maximum(ring * 8 - ring // 4 * 8, 1)
    place = np.round(angle / (2 * np.pi) * per_ring) % per_ring
    inside = radius < rim
    rows = 2000 + X // tessera + Y // tessera * 32
    layout = outlined(np.where(inside, ring * 128 + place, rows).astype(int))

    cream, blue, teal = PARCHMENT * 0.84, mix(MIDNIGHT, COOL_STONE, 0.2), rgb("#588890")
    from_corner = np.abs(repeat(X // tessera + 0.5, 32)) + np.abs(repeat(Y // tessera + 0.5, 32))
    design = [
        (6.5 - from_corner, blue),
        (4.5 - from_corner, GOLD * 0.85),
        (2.5 - from_corner, CRIMSON),
        (rim - radius, blue),
        (52 - radius, mix(cream, CRIMSON, place % 2)),
        (48 - radius, GOLD * 0.8),
        (44 - radius, blue),
        (32 - radius, teal),
        (star(64, 64, 8, 45, 19), GOLD * 0.88),
        (16 - radius, CRIMSON),
        (12 - radius, cream * 1.1),
        (4 - radius, GOLD),
    ]
    colour = cream * 0.92
    for shape, tint in design:
        colour = mix(colour, tint, cover(shape))
    canvas = Canvas(mix(colour, MORTAR, 0.65))
    canvas.add(layout.depth - 0.4, shaded(colour, 0.11 * layout.each(rng)), 0, 0.35, 0.7, gloss=0.2)
    canvas.paint(0.18 * patches(rng, 10, 0.3), WARM_STONE * 0.75)
    return canvas
