"""The mirror frames, splitter and filters that stand across a cell's diagonal, in a beam's way.

Each is shown 1.41 wide and 0.75 high. They are drawn as they will be seen, in 128ths of a cell
from the middle of the foot, and so come out squashed in the picture.
"""

import numpy as np
from numpy.random import Generator

from noise import smoothstep
from palette import BRASS, FLAME_CORE, GOLD, IRON, SHADOW, SILVER, WHITE, mix, rgb

from .canvas import Canvas
from .materials import add_studs, add_timber, aged_brass, metal, shaded, wrought_iron
from .shapes import (
    FROM_AXIS,
    MIDDLE,
    SIZE,
    X,
    Y,
    band,
    clouds,
    disc,
    outline,
    overlap,
    repeat,
    stroke,
    union,
)

HALF_WIDTH, HEIGHT = MIDDLE * 1.41, SIZE * 0.75
ACROSS, ASIDE = (X - MIDDLE) * 1.41, FROM_AXIS * 1.41
# A frame's whole picture is stretched over its mirror; a pane shows only the bottom of its own.
FRAME_UP, PANE_UP = (SIZE - Y) * 0.75, SIZE - Y
LEAD = IRON * 0.36
RED, GREEN, BLUE = rgb("#ff3828"), rgb("#30e050"), rgb("#3c8cff")


def _inside(up: np.ndarray) -> np.ndarray:
    return overlap(HALF_WIDTH - ASIDE, band(up, 0, HEIGHT))


def _arrowhead(tip: tuple[float, float], degrees: float, size: float, up: np.ndarray) -> np.ndarray:
    """A pair of arrowheads, one each side; `degrees` turns them from outwards towards up."""
    cos, sin = float(np.cos(np.radians(degrees))), float(np.sin(np.radians(degrees)))
    x, y = ASIDE - tip[0], up - tip[1]
    behind, beside = -(x * cos + y * sin), np.abs(y * cos - x * sin)
    return overlap(size - behind, 0.55 * behind - 0.83 * beside)


def _bare_mirror() -> Canvas:
    """A silver haze with two glints, without which a mirror looks like an empty frame."""
    canvas = Canvas(IRON)
    slant = ACROSS + 0.7 * FRAME_UP
    glints = smoothstep(15, 11, np.abs(slant + 8)) + smoothstep(5, 3, np.abs(slant - 20))
    canvas.shine(X + 1, rgb("#c8e4ff"), opacity=0.15 + 0.11 * glints)
    return canvas


def _on_a_gear(canvas: Canvas, rng: Generator, up: np.ndarray) -> Canvas:
    """Heavy brass on a half gear, under a two-headed arrow."""
    polished = aged_brass(rng) * 1.2
    shoulders = np.hypot(np.maximum(ASIDE - 54, 0), np.maximum(up - 60, 0)) - 27
    frame = union(9 - _inside(up), shoulders)
    canvas.add(frame + 1.5, SHADOW * 1.5)
    canvas.add(frame, polished * 0.85, 0.5, 1.5, 2, gloss=0.8)
    canvas.add(band(frame, 0, 3), polished, 1.5, 1.2, 1.5, gloss=1)
    add_studs(canvas, disc(81, 87, 4, (ASIDE, up)), GOLD, 3)

    radius, angle = np.hypot(ACROSS, up), np.arctan2(ACROSS, up)
    wheel = 33 + np.clip(9 * np.cos(angle * 14), -4.5, 4.5) - radius
    canvas.add(wheel + 2, SHADOW * 1.5, 2)
    canvas.add(wheel, metal(rng, GOLD), 3, 1.5, 2, gloss=0.9)
    windows = overlap(band(radius, 13, 23), np.abs(repeat(angle, np.pi / 3, np.pi / 6)) * 18 - 2.5)
    canvas.add(windows, SHADOW * 1.6, 2, 0)
    add_studs(canvas, 8 - radius, IRON * 1.3, 5)

    sweep = overlap(outline(disc(0, -18, 102, (ACROSS, up)), 6.5), 40 - ASIDE)
    arrow = union(sweep, _arrowhead((54, 68), -27, 18, up))
    canvas.add(arrow + 2, SHADOW * 1.5, 2)
    canvas.add(arrow, metal(rng, mix(GOLD, FLAME_CORE, 0.45)), 3, 1.2, 2, gloss=0.9)
    return canvas


def _with_handles(canvas: Canvas, rng: Generator, up: np.ndarray) -> Canvas:
    """Pale wood, with a loop to grip at either side."""
    wood = rgb("#dcb67c")
    canvas.add(8.5 - _inside(up), SHADOW * 1.8)
    add_timber(canvas, rng, 7 - (HALF_WIDTH - ASIDE), wood)
    add_timber(canvas, rng, 7 - band(up, 0, HEIGHT), wood, upright=False, base=0.4)
    pegs = (ASIDE, np.abs(up - HEIGHT / 2))
    add_timber(canvas, rng, (pegs[0] + pegs[1] - 120) * 0.7, wood * 0.85, base=1)
    add_studs(canvas, disc(84, 42, 2.4, pegs), BRASS, 2)

    loop = 13 - np.hypot(np.maximum(69 - ASIDE, 0), np.maximum(pegs[1] - 11, 0))
    handles = overlap(outline(loop, 7), 86 - ASIDE)
    canvas.add(handles + 1.8, SHADOW * 1.5, 1)
    canvas.add(handles, metal(rng, rgb("#f0dcb0")), 2, 2.5, 3.5, gloss=0.6)
    grips = overlap(outline(loop, 10), 14 - pegs[1])
    binding = shaded(rgb("#a0482c"), 0.22 * np.sin((up + ASIDE * 0.4) * 1.3))
    canvas.add(grips, binding, 3, 2.5, 4, gloss=0.3)
    add_studs(canvas, disc(84, 24, 5.5, pegs), GOLD * 0.9, 4)
    return canvas


def _on_wheels(canvas: Canvas, rng: Generator, up: np.ndarray) -> Canvas:
    """Riveted iron on a pair of spoked wheels."""
    iron = wrought_iron(rng)
    frame = union(9 - _inside(up), 21 - up, (ASIDE + up - 162) * 0.7)
    canvas.add(frame, iron * 0.62, 0, 1.5, 2, gloss=0.5)
    canvas.add(band(frame, 0, 2), iron * 1.2, 1, 1, gloss=0.6)
    canvas.add(overlap(7 - up, X + 1), SHADOW, 0, 0)
    for height in (13.5, 91.5):
        add_studs(canvas, disc(0, height, 2.2, (repeat(ACROSS, 15), up)), IRON * 1.5, 2)

    radius, angle = np.hypot(ASIDE - 58, up - 24), np.arctan2(ASIDE - 58, up - 24)
    canvas.add(26 - radius, SHADOW * 1.3, 1, 0)
    spokes = overlap(2.3 - np.abs(repeat(angle, np.pi / 3)) * radius, 20 - radius)
    canvas.add(spokes, metal(rng, rgb("#b4623c")), 2, 1.4, 2, gloss=0.5)
    canvas.add(band(radius, 17.5, 24), metal(rng, SILVER * 0.8), 3, 1.6, 2, gloss=0.8)
    add_studs(canvas, 6 - radius, SILVER * 0.8, 4)
    return canvas


def mirror_turn(rng: Generator) -> Canvas:
    return _on_a_gear(_bare_mirror(), rng, FRAME_UP)


def mirror_carry(rng: Generator) -> Canvas:
    return _with_handles(_bare_mirror(), rng, FRAME_UP)


def mirror_push(rng: Generator) -> Canvas:
    return _on_wheels(_bare_mirror(), rng, FRAME_UP)


def _cut_to_pane(canvas: Canvas) -> Canvas:
    canvas.opacity *= PANE_UP < HEIGHT
    return canvas


def _framed(canvas: Canvas, colour: np.ndarray) -> Canvas:
    canvas.add(band(_inside(PANE_UP), -2, 4.5), colour, 0.5, 1.4, 2, gloss=0.8)
    corners = (ASIDE + np.abs(PANE_UP - HEIGHT / 2) - 122) * 0.7
    canvas.add(corners, colour, 1.2, 1.2, 1.5, gloss=0.8)
    add_studs(canvas, disc(85, 43, 2.2, (ASIDE, np.abs(PANE_UP - HEIGHT / 2))), BRASS * 1.2, 2)
    return _cut_to_pane(canvas)


def _striped_glass() -> Canvas:
    canvas = Canvas(SILVER)
    canvas.shine(X + 1, rgb("#b4dcec"), opacity=0.14)
    stripes = 4.6 - np.abs(repeat(ACROSS - PANE_UP, 26)) * 0.707
    canvas.shine(stripes, mix(SILVER * 0.85, WHITE, PANE_UP / HEIGHT), opacity=0.5)
    return canvas


def splitter(rng: Generator) -> Canvas:
    """Stripes of silver on clear glass, under a forking arrow."""
    canvas, silver = _striped_glass(), metal(rng, SILVER)
    badge = disc(0, 76, 18, (ACROSS, PANE_UP))
    canvas.add(badge, rgb("#242c44"), 1, 0.5)
    canvas.add(outline(badge, 3), silver, 1.5, 1.2, 1.5, gloss=0.8)
    fork = stroke([(0, 64), (0, 73), (7, 80)], 4.4, (ASIDE, PANE_UP))
    canvas.shine(union(fork, _arrowhead((12, 85.5), 47, 9, PANE_UP)), WHITE)
    return _framed(canvas, silver * 0.92)


def splitter_turn(rng: Generator) -> Canvas:
    return _cut_to_pane(_on_a_gear(_striped_glass(), rng, PANE_UP))


def splitter_carry(rng: Generator) -> Canvas:
    return _cut_to_pane(_with_handles(_striped_glass(), rng, PANE_UP))


def splitter_push(rng: Generator) -> Canvas:
    return _cut_to_pane(_on_wheels(_striped_glass(), rng, PANE_UP))


def _emblem(primary: np.ndarray, x: float, size: float) -> np.ndarray:
    """The shape that stands for a primary colour, for those who cannot tell it by hue."""
    aside, up = np.abs(ACROSS - x), PANE_UP - HEIGHT / 2
    if primary is RED:
        return overlap(up + 0.85 * size, 0.5 * (1.1 * size - up) - 0.866 * aside)
    if primary is GREEN:
        return 0.85 * size - np.maximum(aside, np.abs(up))
    return 0.95 * size - np.hypot(aside, up)


def _filter(rng: Generator, tint: np.ndarray, *primaries: np.ndarray) -> Canvas:
    canvas = Canvas(LEAD)
    ripple = 0.04 * clouds(rng, 14, 0.3, (3, 1)) - 0.25 * smoothstep(16, 3, _inside(PANE_UP))
    canvas.shine(X + 1, shaded(tint, ripple), opacity=0.4)
    places, size = ((0,), 31) if len(primaries) == 1 else ((-38, 38), 27)
    emblems = union(*(_emblem(each, x, size) for each, x in zip(primaries, places, strict=True)))
    cames = overlap(0.9 - np.abs(PANE_UP - HEIGHT / 2), -emblems, ASIDE - max(places))
    canvas.add(cames, LEAD, 0, 0.7, gloss=0.4)
    canvas.shine(emblems, mix(tint, WHITE, 0.25), opacity=0.45)
    # A pale line inside the dark leading keeps the shape clear against a dark room too.
    canvas.shine(band(emblems, 0, 4.5), mix(tint, WHITE, 0.5), opacity=0.95)
    canvas.add(band(emblems, -3.5, 1.2), LEAD, 0, 1, 2, gloss=0.4)
    return _framed(canvas, metal(rng, IRON * 0.5))


def filter_red(rng: Generator) -> Canvas:
    return _filter(rng, RED, RED)


def filter_green(rng: Generator) -> Canvas:
    return _filter(rng, GREEN, GREEN)


def filter_blue(rng: Generator) -> Canvas:
    return _filter(rng, BLUE, BLUE)


def filter_yellow(rng: Generator) -> Canvas:
    return _filter(rng, rgb("#ffe030"), RED, GREEN)


def filter_cyan(rng: Generator) -> Canvas:
    return _filter(rng, rgb("#30e8f0"), GREEN, BLUE)


def filter_magenta(rng: Generator) -> Canvas:
    return _filter(rng, rgb("#f840e0"), RED, BLUE)
