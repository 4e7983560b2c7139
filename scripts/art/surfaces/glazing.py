"""Windows, panes and the frames that hold them."""

import numpy as np

from noise import smoothstep
from palette import (
    AMBER,
    BRASS,
    CRYSTAL,
    FLAME_CORE,
    GOLD,
    ICE,
    IRON,
    WHITE,
    mix,
    ramp,
    rgb,
)

from .canvas import Canvas
from .doorways import add_arch_stones
from .layouts import outlined
from .masonry import ashlar
from .materials import add_studs, aged_brass, metal, shaded
from .shapes import (
    FROM_AXIS,
    FROM_CENTRE,
    TO_BORDER,
    X,
    Y,
    arch,
    band,
    box,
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

LEAD = IRON * 0.5


def _quarries(width, height):
    """Numbers for a lattice of diamond panes."""
    across, down = (X - 64) / width, Y / height
    return (np.floor(across + down) % 32 * 32 + np.floor(down - across) % 32).astype(int)


def window(rng):
    canvas = ashlar()
    opening = arch(23, 50, 98, point=14)
    stone = add_arch_stones(canvas, rng, opening, spring=50, width=9)
    panes = outlined(_quarries(9, 13))
    warmth = 1 - np.hypot(FROM_AXIS * 1.3, Y - 72) / 62 + 0.13 * panes.each(rng) + 0.03 * clouds(rng, 3)
    light = ramp(warmth, [(0, rgb("#c2621e")), (0.5, AMBER), (1.05, FLAME_CORE)])
    canvas.add(opening, stone, 0, 1.5)

    lancets = overlap(14.5 - np.hypot(np.abs(FROM_AXIS - 11.5) + 5, np.maximum(57 - Y, 0)), 96 - Y)
    quatrefoil = union(disc(3.6, 32, 3.8, (FROM_AXIS, Y)), disc(0, 3.6, 3.8, (FROM_AXIS, np.abs(Y - 32))))
    lights = union(lancets, quatrefoil)
    canvas.emboss(lights + 1.5, -2, 2)
    canvas.halo(lights, AMBER, 5, 0.4)
    leading = union(0.55 - panes.depth, 0.7 - np.abs(Y - 78))
    canvas.shine(lights, mix(light, rgb("#4a2c18"), 0.85 * cover(overlap(leading, Y - 41))))
    canvas.add(box(29, 98, 99, 105), stone, 2.5, 2.2, 2)
    return canvas


def tracery(rng):
    """An unglazed pointed arch, to stand in a gap in a wall."""
    canvas = ashlar()
    opening = arch(44, 68, 140, point=14)
    add_arch_stones(canvas, rng, opening, spring=68, width=10)
    canvas.opacity = 1 - cover(opening)
    return canvas


def stained_glass(rng):
    """A rose of sun rays on blue quarries, in a border of alternating colours."""
    radius, angle = polar(64, 64)
    sector = (angle / (2 * np.pi) * 24 % 24).astype(int)
    ruby, sapphire = rgb("#d23448"), rgb("#3c62c8")
    regions = [
        (X + 1, _quarries(21.4, 32), [sapphire, sapphire * 0.85, rgb("#4a86d0")]),
        (47 - radius, sector, [ruby, ruby * 0.85]),
        (39 - radius, (sector + 1) % 24 // 3, [CRYSTAL * 0.9, rgb("#58b4dc")]),
        (star(64, 64, 8, 39, 19), (angle / np.pi * 8 % 16).astype(int), [AMBER, GOLD * 1.05]),
        (12 - radius, np.zeros_like(sector), [FLAME_CORE]),
        (12 - TO_BORDER, ((X + 8) // 16 + (Y + 8) // 16 * 9).astype(int), [AMBER, rgb("#58a058")]),
    ]
    labels, colour = np.zeros_like(sector), sapphire
    for number, (shape, pieces, tints) in enumerate(regions):
        labels = np.where(shape > 0, number * 1024 + pieces, labels)
        colour = mix(colour, np.array(tints)[pieces % len(tints)], shape > 0)
    panes = outlined(labels)
    ripple = 0.08 * panes.each(rng) + 0.05 * panes.shuffle(rng, clouds(rng, 4, 0.5, (3, 1)))
    canvas = Canvas(LEAD)
    canvas.shine(X + 1, shaded(colour, ripple - 0.2 * smoothstep(3.5, 0, panes.depth)), opacity=150 / 255)
    canvas.add(0.9 - panes.depth, LEAD, 0, 0.7, 0.9, gloss=0.4)
    canvas.add(3 - TO_BORDER, metal(rng, IRON * 0.7), 0.5, 1, gloss=0.4)
    return canvas


def _sheen():
    """Diagonal bars of reflected light, from 0 to 1."""
    bars = ((84, 13, 1), (108, 3, 0.8), (176, 7, 0.6))
    return sum(peak * smoothstep(width + 4, width - 3, np.abs(X + Y * 0.8 - at)) for at, width, peak in bars)


def glass(rng):
    canvas = Canvas(ICE)
    dust = smoothstep(14, 2, TO_BORDER) * (1 + 0.25 * clouds(rng, 6))
    tint = mix(rgb("#a8dce6"), WHITE, 0.5 * _sheen())
    canvas.shine(X + 1, tint, opacity=(52 + 20 * _sheen() + 16 * dust) / 255)
    canvas.shine(outline(TO_BORDER - 8.5, 1), rgb("#dcf4f8"), opacity=0.4)
    frame = metal(rng, IRON * 1.15)
    canvas.add(band(TO_BORDER, 0, 3), frame, 0, 1.2, 1.5, gloss=0.7)
    canvas.add((FROM_CENTRE[0] + FROM_CENTRE[1] - 115) * 0.7, frame, 0.6, 1, gloss=0.7)
    add_studs(canvas, disc(60, 60, 1.5, FROM_CENTRE), BRASS * 1.1)
    return canvas


def mirror_frame(rng):
    polished = aged_brass(rng) * 1.12
    canvas = Canvas(BRASS)
    canvas.shine(X + 1, rgb("#bcd8f4"), opacity=(12 + 9 * _sheen()) / 255)
    canvas.add(8 - TO_BORDER, polished * 0.62, 0, 0.5)
    canvas.add(band(TO_BORDER, 0, 2.2), polished, 0.6, 1.2, 1.1, gloss=0.9)
    canvas.add(band(TO_BORDER, 6, 8), polished, 0.4, 1, 1, gloss=0.9)
    # Folding the tile into one eighth draws each ornament on all four sides.
    eighth = (np.minimum(*FROM_CENTRE), TO_BORDER)
    canvas.add(disc(0, 4.1, 1.8, (repeat(eighth[0], 4), TO_BORDER)), polished, 0.5, 1.5, 1.8, gloss=1)
    curls = union(scroll(44, 11, 4.6, -0.6, 1.25, 1.9, eighth), scroll(7, 9, 3.2, -2.2, -1.1, 1.6, eighth))
    canvas.add(curls, polished, 1, 1.2, 1, gloss=1)
    radius, angle = np.hypot(eighth[0] - 56.5, TO_BORDER - 7.5), np.arctan2(TO_BORDER - 7.5, eighth[0] - 56.5)
    canvas.add(5.8 + 2 * np.abs(np.cos(angle * 4)) - radius, polished, 1.5, 1.4 + 0.4 * np.cos(angle * 8), 2, gloss=1)
    canvas.add(diamond(0, 6, 4.5, 7.5, eighth), polished, 1.5, 2.2, 3, gloss=1)
    add_studs(canvas, 2.6 - radius, CRYSTAL * 0.8, 2.6)
    return canvas
