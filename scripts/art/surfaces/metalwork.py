"""Brass and iron: plating, clockwork, bars and balustrades."""

import numpy as np

from noise import smoothstep
from palette import BRASS, CRYSTAL, GOLD, IRON, RUST, SILVER, VERDIGRIS, rgb

from .canvas import Canvas
from .layouts import bonded
from .materials import add_moulding, add_studs, aged_brass, facets, metal, patches, shaded, streak, wrought_iron
from .shapes import (
    FROM_AXIS,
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
    overlap,
    polar,
    repeat,
    shift,
    soften,
    star,
    union,
)

TOOTH_PITCH = 2 * np.pi * 1.5


def plating(rng, layout, colour, patina):
    """Hammered plates, scratched, with corrosion creeping out of the seams."""
    canvas = Canvas(patina * 0.4)
    plates = shaded(colour, 0.07 * layout.each(rng))
    canvas.add(layout.depth - 0.5, plates, 0.13 * facets(rng, (16, 16)), 1.4, 1.5, gloss=0.6)
    canvas.emboss(layout.depth, 1.3, 18)
    scratches = smoothstep(2.2, 3, shift(clouds(rng, 0.8, 0.4, (1, 14)), 0, X * layout.each(rng)))
    canvas.tone(0.18 * scratches)
    canvas.paint(0.55 * smoothstep(3, -2, layout.depth + 2.2 * clouds(rng, 9, 0.8)), patina)
    streak(canvas, rng, 0.2)
    return canvas


def _rivet(canvas, rivets, colour, patina):
    trails = soften(sum(np.roll(cover(rivets), drop, 0) for drop in range(4, 24, 4)), 0.8)
    canvas.paint(trails * 0.14, patina * 0.8)
    add_studs(canvas, rivets, colour, 1.8)


def brass(rng):
    layout = bonded(64, 64)
    canvas = plating(rng, layout, aged_brass(rng), VERDIGRIS * 0.85)
    canvas.emboss(outline(layout.depth - 11, 2.2), 0.8, 1.1)
    across, down = repeat(X + Y // 64 * 32, 64, 32), repeat(Y, 64, 32)
    canvas.emboss(star(0, 0, 4, 14, 5, (across, down)), 2, 4)
    rivets = disc(0, 0, 1.8, (repeat(across, 10.6, 5.3), repeat(down, 10.6, 5.3)))
    _rivet(canvas, overlap(rivets, 9 - layout.depth), BRASS * 1.15, VERDIGRIS)
    return canvas


def iron(rng):
    canvas = plating(rng, bonded(64, 64, stagger=0), metal(rng, IRON * 1.12), RUST)
    canvas.paint(0.4 * patches(rng, 2, 0.4) * patches(rng, 12, 0.2), RUST)
    canvas.add(5 - np.abs(repeat(X, 64)), wrought_iron(rng), 2, 1.4, 1.4, gloss=0.5)
    canvas.add(6 - np.abs(repeat(Y, 64, 32)), wrought_iron(rng), 3, 1.4, 1.4, gloss=0.5)
    on_straps = disc(0, 0, 2, (repeat(X, 16), repeat(Y, 64, 32)))
    on_ribs = disc(0, 0, 2, (repeat(X, 64), repeat(Y, 16)))
    _rivet(canvas, union(on_straps, on_ribs), IRON * 1.25, RUST)
    return canvas


def _add_gear(canvas, x, y, teeth, turn, colour, base):
    """A wheel with one spoke per three teeth: turning it by three teeth leaves it unchanged."""
    radius, angle = polar(x, y)
    pitch_radius = teeth * TOOTH_PITCH / (2 * np.pi)
    angle = angle - turn
    wheel = pitch_radius + np.clip(3.4 * np.cos(angle * teeth) - 0.4, -2.2, 2.2) - radius
    off_spoke = np.abs(repeat(angle, 6 * np.pi / teeth)) * radius - 2
    windows = overlap(band(radius, 6.5, pitch_radius - 6.5), off_spoke)
    canvas.add(overlap(wheel, -windows), colour, base, 1.3, 1.2, gloss=0.7)
    canvas.emboss(outline(radius - pitch_radius + 4.4, 1.1), -0.5, 0.5)
    canvas.add(4.5 - radius, colour, base + 1.2, 1, gloss=0.7)
    add_studs(canvas, 2.2 - radius, IRON * 1.3, 2.2)


def _add_gear_train(canvas, x, y, wheels, phase, base):
    """Mesh wheels in a chain, each given as teeth, colour and the bearing of the next."""
    turn, sense = 0.0, 1
    for (teeth, colour, bearing), following in zip(wheels, [*wheels[1:], None]):
        _add_gear(canvas, x, y, teeth, turn + sense * phase * 6 * np.pi / teeth, colour, base)
        if following:
            apart = (teeth + following[0]) * TOOTH_PITCH / (2 * np.pi)
            x, y = x + apart * float(np.cos(bearing)), y + apart * float(np.sin(bearing))
            # A gap must face each tooth where the pitch circles touch.
            turn = bearing + np.pi + ((bearing - turn) * teeth + np.pi) / following[0]
            sense = -sense


def gears(rng, phase):
    canvas = Canvas(metal(rng, rgb("#45434a")))
    bright, steel, copper = aged_brass(rng) * 1.1, metal(rng, IRON * 1.35), metal(rng, rgb("#b0744a"))
    behind = [(18, steel * 0.62, 1.9), (15, copper * 0.62, 3.0), (18, steel * 0.62, -1.5), (15, copper * 0.62, 0)]
    _add_gear_train(canvas, 96, 46, behind, -phase, 0.5)
    in_front = [(12, copper, 2.75), (21, bright, 0.85), (15, steel, 2.95), (12, bright, 0)]
    _add_gear_train(canvas, 94, 30, in_front, phase, 3.5)
    add_moulding(canvas, TO_BORDER - 9, 9, bright * 0.9, 6, 0.7)
    canvas.add((FROM_CENTRE[0] + FROM_CENTRE[1] - 99) * 0.7, bright * 0.95, 6.6, 1.2, gloss=0.7)
    add_studs(canvas, disc(55, 55, 3, FROM_CENTRE), GOLD * 0.85, 3)
    add_studs(
        canvas,
        union(
            disc(59.5, 0, 1.5, (FROM_AXIS, repeat(Y, 26, 64))), disc(0, 59.5, 1.5, (repeat(X, 26, 64), FROM_CENTRE[1]))
        ),
        GOLD * 0.85,
    )
    return canvas


def lift(rng):
    """Tread plate around a compass rose, in a riveted rim."""
    polished = aged_brass(rng)
    canvas = Canvas(polished * 0.8, gloss=0.5)
    lean = np.where((X // 8 + Y // 8) % 2, 1, -1).astype(np.float32)
    across, down = repeat(X, 8, 4), repeat(Y, 8, 4)
    canvas.emboss(diamond(0, 0, 5.5, 1.8, (across + lean * down, across - lean * down)), 0.9)
    dial = disc(64, 64, 33)
    canvas.add(dial, metal(rng, rgb("#4c566c")), 0, 0.2, gloss=0.3)
    add_moulding(canvas, dial, 6, polished, 0.8, 0.7)
    diagonal = ((X - Y) * 0.707, (X + Y - 128) * 0.707)
    canvas.add(star(0, 0, 4, 24, 8, diagonal), metal(rng, SILVER * 0.75), 0.2, 2.5, 8, gloss=0.6)
    canvas.add(star(64, 64, 4, 32, 9, (X, Y)), polished * 1.1, 1, 4, 9, gloss=0.7)
    add_studs(canvas, disc(64, 64, 3.5), CRYSTAL * 0.8, 3.5)
    canvas.add(overlap(11 - TO_BORDER, TO_BORDER - 0.4), polished, 1, 1.4, 1.5, gloss=0.7)
    rivets = disc(0, 0, 2, (repeat(X, 14.6, 64), repeat(Y, 14.6, 64)))
    add_studs(canvas, overlap(rivets, 10 - TO_BORDER), GOLD * 0.85, 2)
    return canvas


def grate(rng):
    bars = wrought_iron(rng) * 1.1
    canvas = Canvas(IRON * 0.7, opacity=0)
    across = repeat(X, 16, 8)
    canvas.add(2 - np.abs(across), bars, 0, 2, 2, gloss=0.6)
    canvas.emboss(overlap(2 - np.abs(across), band(Y, 44, 84)), 0.5 * np.sin((Y + across * 1.5) * 1.1))
    for y in (3, 35, 93, 125):
        canvas.add(band(Y, y - 3, y + 3), bars * 0.92, 1.5, 1.2, 1.2, gloss=0.5)
        add_studs(canvas, disc(0, y, 1.6, (across, Y)), IRON * 1.35)
    canvas.add(outline(disc(0, 19, 5.5, (repeat(X, 16), Y)), 2), bars, 0.5, 1, 1, gloss=0.6)
    canvas.opacity = np.round(canvas.opacity)
    return canvas


def railing(rng):
    """Turned balusters under a handrail, 45 texels high."""
    polished = aged_brass(rng) * 0.95
    canvas = Canvas(BRASS * 0.7, opacity=0)
    across = repeat(X, 16, 8)
    heights = [88, 91, 92, 94, 95, 100, 106, 111, 115, 117, 118, 120, 123]
    girths = [3, 3, 1.5, 2.8, 1.4, 1.6, 2.9, 4.1, 3.2, 1.6, 2.8, 1.8, 3.6]
    girth = np.interp(Y, heights, girths).astype(np.float32)
    canvas.add(overlap(girth - np.abs(across), Y - 86), polished, 0, girth * 0.8, girth, gloss=0.9)
    canvas.add(band(Y, 83, 89), polished, 2, 2.6, 3, gloss=0.9)
    canvas.add(band(Y, 123, 128), polished * 0.9, 2, 1.5, 1.5, gloss=0.7)
    add_studs(canvas, disc(0, 125.5, 1.2, (across, Y)), GOLD * 0.9, 1.2)
    return canvas
