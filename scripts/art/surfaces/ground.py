"""Natural ground, water and fire."""

import numpy as np
from PIL import Image, ImageDraw

from noise import smoothstep
from palette import AMBER, EMBER, FLAME_CORE, MOSS, PARCHMENT, SNOW, WHITE, mix, ramp, rgb, to_bytes

from .canvas import Canvas
from .layouts import irregular
from .masonry import FIELD_STONES
from .materials import patches, shaded, stonework
from .shapes import GRID, OVERSAMPLE, cells, clouds, shift, soften

TUFTS = 900
BLADES_PER_TUFT = 6


def _looping(rng, phase, size, roughness=0.3):
    """Noise that drifts through one closed loop as `phase` goes from 0 to 1."""
    angle = 2 * np.pi * phase
    return clouds(rng, size, roughness) * float(np.cos(angle)) + clouds(rng, size, roughness) * float(np.sin(angle))


def grass(rng):
    """Tufts of single blades, darkest at the root, the later ones catching more light."""
    turf = Image.new("RGB", GRID, tuple(to_bytes(MOSS * 0.7)))
    draw = ImageDraw.Draw(turf)
    wraps = [(x, y) for x in (-GRID[1], 0, GRID[1]) for y in (-GRID[0], 0, GRID[0])]
    for number in range(TUFTS):
        root = rng.uniform(0, GRID[0], 2)
        green = mix(rgb("#708c54"), rgb("#9c9c64"), rng.random() ** 3) * (0.88 + 0.22 * number / TUFTS)
        for bearing in rng.normal(-1.3, 0.55, BLADES_PER_TUFT):
            blade = np.array([np.cos(bearing), np.sin(bearing)]) * rng.uniform(4, 9) * OVERSAMPLE
            for start, end, light in ((0, 0.5, 0.8), (0.5, 1, rng.uniform(1, 1.25))):
                ends, fill = root + np.outer([start, end], blade), tuple(to_bytes(green * light))
                for wrap in wraps:
                    draw.line((ends + wrap).ravel().tolist(), fill, OVERSAMPLE)
    canvas = Canvas(np.asarray(turf, np.float32) / 255)
    canvas.height += 0.2 * clouds(rng, 8, 0.4)
    canvas.paint(smoothstep(3.0, 3.3, clouds(rng, 1.6, 0.2)), PARCHMENT)
    return canvas


def gravel(rng):
    canvas = Canvas(shaded(rgb("#7e776c"), 0.12 * clouds(rng, 1)))
    for count, share, base in ((38, 0.85, 0), (24, 0.5, 0.5), (18, 0.25, 0.8)):
        pebbles = irregular(rng, (count, count), 1.0).worn(18 / count)
        shape = np.where(pebbles.each(rng, 0, 1) < share, pebbles.depth - 9 / count, -1)
        colour = shaded(pebbles.pick(rng, FIELD_STONES), 0.17 * pebbles.each(rng) + 0.04)
        canvas.add(shape, colour, base, 24 / count, 36 / count)
    canvas.tone(0.04 * clouds(rng, 1))
    return canvas


def snow(rng):
    """Wind-carved drifts with blue hollows and a little sparkle."""
    drifts = clouds(rng, 22, 0.3, (1, 2))
    ripples = shift(0.6 - np.abs(clouds(rng, 9, 0.25, (1, 3))), 0, drifts * 2.5)
    canvas = Canvas(mix(SNOW * 0.8, rgb("#8c9ebc"), 0.4 * smoothstep(0.6, -1.4, ripples + 0.3 * drifts)))
    canvas.height += 0.5 * drifts + 0.32 * ripples + 0.045 * clouds(rng, 1.5)
    canvas.paint(smoothstep(2.3, 3, clouds(rng, 0.9, 0.3)), WHITE)
    return canvas


def water(rng, phase):
    """Nets of caustic light that sway over deep blue."""
    right, down = (1.5 * _looping(rng, phase, 18, 0.2) + 2 * clouds(rng, 16, 0.2) for _ in range(2))
    swell = _looping(rng, phase, 16, 0.4)
    canvas = Canvas(ramp(swell, [(-3, rgb("#1c3458")), (0, rgb("#28507a")), (3, rgb("#3c7094"))]))
    for counts, strength, sense in (((9, 8), 0.1, -1), ((6, 5), 0.34, 1)):
        net = shift(soften(cells(rng, counts)[1], 0.9), sense * right, sense * down)
        glow = np.exp(0.9 - net * 1.1) + 0.3 * np.exp(-net / 4)
        canvas.paint(strength * glow * (0.85 + 0.25 * swell), rgb("#a4dce0"))
    canvas.height += 0.22 * _looping(rng, phase, 7)
    return canvas


def embers(rng, phase):
    """Plates of black crust on molten rock whose heat pulses along the cracks."""
    plates = irregular(rng, (5, 5)).worn(2.2).wobbled(rng, 1.2, 12)
    canvas = stonework(rng, plates, [rgb("#54464a"), rgb("#604a44")], 1.2, 4, 2.6, rough=2.2)
    pulse = _looping(rng, phase, 18, 0.5)
    seams = np.exp(-np.maximum(plates.depth + 0.35 * clouds(rng, 5) - 0.6, 0) / 2.3)
    hairlines = np.exp(-irregular(rng, (12, 12)).wobbled(rng, 0.7, 6).depth * 1.5) * patches(rng, 14, 0.5)
    heat = np.maximum(seams, 0.55 * hairlines) * (0.85 + 0.13 * pulse)
    fire = ramp(heat, [(0.1, rgb("#5c1c18")), (0.45, EMBER), (0.8, AMBER), (1.15, FLAME_CORE)])
    canvas.unlit = smoothstep(0.08, 0.5, heat)
    canvas.paint(canvas.unlit, fire)
    return canvas
