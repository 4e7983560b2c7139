"""Writes RGBA pictures as PNG files."""

import numpy as np
from PIL import Image


def with_fewer_colors(picture, count):
    """Limits the opaque pixels to `count` colours. Flames and glows keep their soft edges."""
    picture, opaque = picture.copy(), picture[..., 3] == 255
    if opaque.any():
        strip = Image.fromarray(picture[opaque][None, :, :3])
        reduced = strip.quantize(count, Image.Quantize.MAXCOVERAGE, kmeans=6)
        picture[opaque, :3] = np.asarray(reduced.convert("RGB"))[0]
    return picture


def save(picture, path):
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.fromarray(picture).save(path)
