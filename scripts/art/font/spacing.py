"""Side bearings and kerning, both measured from the white beside each shape."""

import numpy as np
import shapely

MARGIN = 80
LEAST_MARGIN = 18
# The eye stops counting white that lies deeper in a letter than this.
DEEPEST_WHITE = 110
LEVELS = np.arange(10, 700, 20)


def _edges(shape):
    """The shape's leftmost and rightmost x at each level, NaN where it has none."""
    lines = shapely.linestrings([[(-2000, y), (2000, y)] for y in LEVELS])
    bounds = shapely.bounds(shapely.intersection(shape, lines))
    return bounds[:, 0], bounds[:, 2]


def bearings(shape):
    """Left and right margins: the more open a side, the less it needs."""
    left, _, right, _ = shape.bounds
    lefts, rights = _edges(shape)
    if np.isnan(lefts).all():
        return LEAST_MARGIN, LEAST_MARGIN
    whites = (np.nanmean(np.minimum(white, DEEPEST_WHITE)) for white in (lefts - left, right - rights))
    return tuple(max(MARGIN - 0.65 * white, LEAST_MARGIN) for white in whites)


def kerning(glyphs):
    """Draw together pairs, such as AV and To, that stay far apart at every level."""
    edges = {character: _edges(glyph.shape) for character, glyph in glyphs.items()}
    climb = np.abs(LEVELS[:, None] - LEVELS)
    pairs = {}
    for first, glyph in glyphs.items():
        white_after = glyph.advance - edges[first][1]
        for second in glyphs:
            closest = np.nanmin(np.hypot(white_after[:, None] + edges[second][0], climb))
            tightening = min(round(0.6 * (closest - 2 * MARGIN)), 95)
            if tightening >= 15:
                pairs[first, second] = -tightening
    return pairs
