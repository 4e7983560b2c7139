"""Stone that a sculptor has worked: the frieze, the rune wall and the portal's border."""

import numpy as np

from palette import COOL_STONE, CRYSTAL, CRYSTAL_CORE, DARK_STONE, mix

from .layouts import bonded, coursed
from .masonry import ashlar
from .materials import crack, patches, shaded, stonework, streak
from .shapes import (
    FROM_CENTRE,
    TO_BORDER,
    X,
    Y,
    band,
    clouds,
    cover,
    diamond,
    disc,
    outline,
    repeat,
    scroll,
    star,
    stroke,
    union,
)

DARK_STONES = [DARK_STONE, DARK_STONE * 1.12, mix(DARK_STONE, COOL_STONE, 0.2)]

# Each glyph is a list of strokes on a grid from -1 to 1 across and -2 to 2 down.
GLYPHS = [
    [[(0, -2), (1, -1), (0, 0), (-1, -1), (0, -2)], [(0, 0), (0, 2)], [(-1, 2), (1, 2)]],
    [[(-1, -2), (1, -1), (-1, 0), (1, 1), (-1, 2)]],
    [[(-1, 2), (-1, -1), (0, -2), (1, -1), (1, 2)], [(0, 0), (0, 0.6)]],
    [[(-1, -2), (1, -2), (-1, 2), (1, 2), (-1, -2)]],
    [[(-1, 2), (-1, -2), (1, -2), (1, 0.6), (0, 0.6), (0, -0.8)]],
    [[(0, -1), (1, 0), (0, 1), (-1, 0), (0, -1)], [(-1, -2), (1, -2)], [(-1, 2), (1, 2)]],
    [[(1, -2), (-1, -1), (-1, 1), (1, 2)], [(0.6, -0.3), (0.6, 0.3)]],
    [[(-1, -2), (0, -1), (1, -2)], [(0, -1), (0, 1)], [(-1, 2), (-1, 1), (1, 1), (1, 2)]],
]


def frieze(rng):
    """Ashlar with a band of running scrolls and rosettes between rows of dentils."""
    canvas = ashlar()
    stone = shaded(COOL_STONE * 1.08, 0.04 * clouds(rng, 9, 0.85) + 0.03 * clouds(rng, 1))
    canvas.add(band(Y, 22, 86), stone * 0.76, -0.5 + 0.1 * clouds(rng, 3), 0)
    for top in (22, 81):
        canvas.add(band(Y, top, top + 5), stone, 1, 2, 2)
    canvas.add(np.minimum(band(Y, 27, 32), 2.5 - np.abs(repeat(X, 8, 4))), stone, 0.3, 1.4)
    canvas.add(disc(0, 77.5, 2.8, (repeat(X, 8, 4), Y)), stone, 0, 2, 2.8)

    folded = (np.abs(repeat(X, 64, 32)), Y)
    radius, angle = np.hypot(folded[0], Y - 53), np.arctan2(Y - 53, folded[0])
    canvas.add(outline(radius - 16, 3.2), stone, 0, 2, 1.6)
    canvas.add(8.5 + 4.5 * np.abs(np.cos(angle * 4)) - radius, stone, 0, 1.8, 2.5)
    canvas.emboss(np.minimum(0.7 - np.abs(np.cos(angle * 4)) * radius / 4, 10 - radius), -1)
    canvas.add(3.6 - radius, stone, 1.5, 2, 3.6)
    for y, turn in ((43, -1), (63, 1)):
        canvas.add(scroll(24, y, 8.5, 0, turn * 1.3, 2.8, folded), stone, 0, 1.8, 1.4)
    canvas.add(diamond(32, 53, 9, 4.5, folded), stone, 0.5, 2.4, 4)
    streak(canvas, rng)
    return canvas


def _glyph(number, x, y, scale, width):
    strokes = GLYPHS[number % len(GLYPHS)]
    return union(*(stroke(np.multiply(points, scale) + (x, y), width) for points in strokes))


def _inlay_light(canvas, lines):
    canvas.tone(-0.4 * cover(lines + 1.2))
    canvas.emboss(lines + 0.9, -0.8)
    canvas.halo(lines, CRYSTAL, 2.6, 0.5)
    canvas.shine(lines, mix(CRYSTAL * 0.9, CRYSTAL_CORE, np.clip(lines - 0.4, 0, 0.8)))


def runes(rng):
    layout = coursed([(16, [16, 80]), (48, [0, 32, 64, 96]), (48, [0, 32, 64, 96]), (16, [48, 112])])
    canvas = stonework(rng, layout.worn(1.2), DARK_STONES, 0.8, 2.2, 2, mortar=DARK_STONE * 0.6)
    crack(canvas, rng, patches(rng, 14, 0.2))
    canvas.emboss(np.minimum(outline(layout.depth - 4.8, 1.4), band(Y, 16, 112)), -0.7, 0.7)
    glyphs = [_glyph(n, 16 + n % 4 * 32, 40 + n // 4 * 48, (6, 6.5), 2.1) for n in range(len(GLYPHS))]
    _inlay_light(canvas, union(*glyphs, diamond(0, 0, 3.5, 2.2, (repeat(X, 32), np.abs(Y - 64) - 56))))
    return canvas


def portal_frame(rng):
    width = 12
    canvas = stonework(rng, bonded(16, 16, stagger=0), DARK_STONES, 0.3, 1.2, 1, 0.6, 0.4, DARK_STONE * 0.6)
    # Glyphs centred on texels, on a grid of whole texels, stay crisp at this size.
    spots = [(edge, along + 0.5) for edge in (5.5, 122.5) for along in range(24, 105, 16)]
    glyphs = [_glyph(3 * n, x, y, 2, 1.1) for n, (x, y) in enumerate(spots + [spot[::-1] for spot in spots])]
    corners = star(58, 58, 4, 5, 2, FROM_CENTRE)
    _inlay_light(canvas, union(*glyphs, corners, band(TO_BORDER, width - 1, width)))
    canvas.opacity = cover(width - TO_BORDER)
    return canvas
