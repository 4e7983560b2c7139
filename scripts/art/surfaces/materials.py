"""Stone, wood and metal, and the marks that age leaves on them."""

import numpy as np

from noise import smoothstep
from palette import BRASS, IRON, MORTAR, MOSS, RUST, SHADOW, VERDIGRIS, mix, ramp, rgb

from .canvas import Canvas, rounded
from .layouts import irregular
from .shapes import X, Y, cells, clouds, cover, overlap, shift, soften


def shaded(colour, change):
    """A colour lightened or darkened by a fraction per sample."""
    return colour * (1 + np.asarray(change, np.float32))[..., None]


def facets(rng, counts, stretch=(1, 1)):
    """Heights of a surface split into shallow scoops, as a chisel or a hammer leaves it."""
    pieces = irregular(rng, counts, 1.0, stretch).wobbled(rng, 0.8, 8)
    heights = pieces.each(rng) * 0.5 - rounded(pieces.depth, 50 / counts[0]) * pieces.each(rng, 0, 1.6)
    return soften(heights - heights.mean(), 0.45)


def stonework(rng, layout, colours, joint=1.0, bevel=2.0, rise=2.0, rough=1.0, chips=1.0, mortar=MORTAR):
    """Stones bedded in mortar, each with its own colour, face and chipped edge."""
    canvas = Canvas(shaded(mortar, 0.12 * clouds(rng, 2)))
    canvas.height += 0.15 * clouds(rng, 2)

    bites = smoothstep(0.7, 2.0, layout.shuffle(rng, clouds(rng, 6, 0.5)))
    stones = layout.depth - joint - chips * (0.14 * clouds(rng, 3) + 0.9 * bites)
    mottle = layout.shuffle(rng, clouds(rng, 12, 0.8, (1, 1.6)))
    colour = shaded(layout.pick(rng, colours), 0.05 * layout.each(rng) + 0.05 * mottle)
    face = layout.shuffle(rng, 0.36 * facets(rng, (11, 9)) + 0.17 * clouds(rng, 6, 0.55))
    canvas.add(stones, colour, rise=rise * layout.each(rng, 0.85, 1.15) + rough * face, bevel=bevel)
    canvas.height -= chips * bites * smoothstep(3.2, 1.8, stones) * cover(stones) * 0.7

    pits = smoothstep(2.1, 2.8, clouds(rng, 1.6, 0.4))
    canvas.height -= 0.5 * rough * pits
    canvas.tone(0.04 * clouds(rng, 1, 0.8) - 0.1 * pits - 0.09 * smoothstep(6, 0, stones) + 0.03)
    return canvas


def crack(canvas, rng, where, counts=(5, 5)):
    """Run forking hairline cracks that taper out as `where` falls from 1 to 0."""
    lines = shift(cells(rng, counts)[1], clouds(rng, 7) * 0.9, clouds(rng, 7) * 0.9)
    amount = smoothstep(0.7, 0.1, lines) * where
    canvas.height -= 0.9 * amount
    canvas.tone(-0.25 * amount)


def patches(rng, size, share):
    """Soft-edged areas that cover roughly `share` of the tile."""
    field = clouds(rng, size, 0.5)
    threshold = float(np.quantile(field, 1 - share))
    return smoothstep(threshold - 0.35, threshold + 0.35, field)


def streak(canvas, rng, strength=0.12):
    """Darken with the trails that rain leaves down a wall."""
    trails = smoothstep(0.2, 2, clouds(rng, 3, 0.6, (9, 1))) * patches(rng, 20, 0.5)
    canvas.tone(-strength * trails)


def grow_moss(canvas, rng, reach):
    """Fill the hollows with moss that climbs `reach` up the relief."""
    tufts = clouds(rng, 1.5)
    growth = reach + 0.75 * clouds(rng, 16, 0.65) + 0.3 * tufts - soften(canvas.height, 1)
    canvas.paint(0.3 * smoothstep(-1.2, 0.2, growth), MOSS * 0.9)
    colour = ramp(tufts + clouds(rng, 6), [(-2.5, MOSS * 0.7), (0, rgb("#5e7444")), (3, rgb("#8c965c"))])
    amount = smoothstep(0, 0.4, growth)
    canvas.paint(amount, colour)
    canvas.height += amount * (np.clip(growth, 0, 1.5) * 0.8 + 0.14 * tufts)


def grain(rng, upright=True):
    """The light and dark figure of sawn oak, as a fractional change of tone."""
    rings = clouds(rng, 13, 0.22, (7, 1)) * 2.0 + X / 4
    fibres = clouds(rng, 1.2, 0.7, (14, 1))
    figure = 0.07 - 0.2 * (rings % 1) ** 2 + 0.06 * fibres + 0.045 * clouds(rng, 7, 0.5, (5, 1))
    return figure if upright else figure.T


def add_timber(canvas, rng, shape, colour, upright=True, base=0.0, rise=1.5, bevel=1.5):
    """Lay a piece of wood whose grain stands slightly proud."""
    figure = grain(rng, upright)
    canvas.add(shape, shaded(colour, figure), base + figure, rise, bevel, gloss=0.12)


def boarding(rng, layout, colour, upright=True):
    """Boards with dark gaps between them."""
    canvas = Canvas(mix(colour, SHADOW, 0.65))
    figure = layout.shuffle(rng, grain(rng, upright))
    tints = [colour * np.float32(tint) for tint in ((0.96, 0.98, 1.06), (0.97, 0.96, 1), (0.93, 0.98, 1.12))]
    wood = shaded(layout.pick(rng, tints), figure + 0.1 * layout.each(rng))
    canvas.add(layout.depth - 0.5 + 0.1 * clouds(rng, 5), wood, figure * 1.2, 1.2, 1.4, gloss=0.1)
    return canvas


def metal(rng, colour):
    """Brushed metal with the soft light and dark bands of reflected surroundings."""
    bands = np.sin((X + Y) * np.pi / 32 + 0.7 * clouds(rng, 30, 0.3))
    brushing = clouds(rng, 1, 0.8, (1, 7))
    return shaded(colour, 0.07 * bands + 0.03 * brushing + 0.035 * clouds(rng, 7, 0.75))


def aged_brass(rng):
    tarnish = 0.1 + 0.35 * smoothstep(0.3, 2.2, clouds(rng, 7, 0.8))
    return mix(metal(rng, BRASS * np.float32([0.95, 0.93, 1.02])), mix(VERDIGRIS, RUST, 0.5) * 0.8, tarnish)


def wrought_iron(rng):
    return mix(metal(rng, IRON), RUST, 0.5 * smoothstep(0.8, 2.2, clouds(rng, 6, 0.85)))


def add_studs(canvas, studs, colour, radius=1.6):
    """Set domed rivets or nail heads on whatever lies beneath."""
    canvas.tone(-0.25 * cover(studs + 0.7))
    canvas.add(studs, colour, canvas.height, radius * 0.9, radius, gloss=0.9)


def add_moulding(canvas, opening, width, colour, base=0.0, gloss=0.0):
    """Frame an opening with a flat band between two beads."""
    frame = overlap(-opening, opening + width)
    canvas.add(frame, colour, base, 1.2, 1, gloss)
    canvas.emboss(frame - width / 3.2, -0.8)


def veined(rng, layout, ground, vein):
    """Marble: each slab clouded and crossed by its own veins."""
    flow = np.sin((X + 2 * Y) * np.pi / 64 + 0.85 * clouds(rng, 36, 0.48))
    main = np.exp(-np.abs(flow) * 9) * 0.7 + np.exp(-np.abs(flow) * 2) * 0.22
    fine = np.exp(-np.abs(clouds(rng, 26, 0.45)) * 13) * 0.4
    veins = layout.shuffle(rng, np.maximum(main, fine) * (0.4 + 0.6 * patches(rng, 22, 0.6)))
    return mix(shaded(ground, 0.025 * clouds(rng, 9) + 0.04 * layout.each(rng)), vein, veins)
