"""The panoramas around the keep: the same mountains at dusk, by night and at dawn."""

import numpy as np
from PIL import Image

from noise import blur
from palette import to_bytes

from . import heavens
from .moods import MOODS
from .mountains import Mountains

# Pairs of local contrast and the colour step it hides, both in 8-bit levels.
MASKED_STEPS = [(0.1, 2), (0.4, 4), (0.9, 8), (3.2, 16)]


def generate(assets_dir):
    folder = assets_dir / "skies"
    folder.mkdir(exist_ok=True)
    mountains = Mountains()
    for mood in MOODS:
        image = Image.fromarray(_compressible(_panorama(mood, mountains)))
        image.save(folder / f"{mood.name}.png", optimize=True)


def _compressible(sky):
    """8-bit colour that keeps every level in gradients, and drops those that detail would hide.

    PNG can store each pixel as its difference from the one to its left, so it is those differences
    that are rounded: the fewer values they take, the smaller the file.
    """
    brightness = sky.mean(axis=-1) * 255
    contrast = blur(np.abs(brightness - blur(brightness, 2)), 1.5)
    step = np.ones_like(contrast)
    for least_contrast, hidden_step in MASKED_STEPS:
        step[contrast > least_contrast] = hidden_step

    levels = to_bytes(sky).astype(np.float32)
    for column in range(1, levels.shape[1]):
        left, size = levels[:, column - 1], step[:, column, None]
        steps = (levels[:, column] - left) / size
        levels[:, column] = np.clip(left + np.trunc(steps + 0.4 * np.sign(steps)) * size, 0, 255)
    return levels.astype(np.uint8)


def _panorama(mood, mountains):
    sky = heavens.air(mood)
    heavens.add_stars(sky, mood)
    if mood.moonlit:
        heavens.add_aurora(sky)
        heavens.add_moon(sky, mood)
    else:
        heavens.add_sun(sky, mood)
    heavens.add_clouds(sky, mood)
    mountains.paint(sky, mood)
    heavens.add_bloom(sky, mood)
    return sky
