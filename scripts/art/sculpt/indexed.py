"""Reduces a picture to a palette, which PNG stores in a third of the bytes."""

import numpy as np
from PIL import Image
from scipy.cluster.vq import vq

ROUNDS = 12
MOST_OPAQUE = 56
# An error in alpha shows as a ring in a halo, so it counts for more than one in colour.
ALPHA_WEIGHT = 2


def _centres(shades: np.ndarray, weights: np.ndarray, count: int) -> np.ndarray:
    """K-means from the farthest points, which spares the rare bright colours of eyes and glints."""
    chosen, gap = [], np.ones(len(shades))
    for index in range(min(count, len(shades))):
        chosen.append(shades[np.argmax(gap * weights)])
        from_latest = ((shades - chosen[-1]) ** 2).sum(axis=1)
        gap = np.minimum(gap, from_latest) if index else from_latest
    centres = np.array(chosen)
    for _ in range(ROUNDS):
        nearest = vq(shades, centres)[0]
        for index in np.unique(nearest):
            members = nearest == index
            centres[index] = np.average(shades[members], axis=0, weights=weights[members])
    return centres


def indexed(picture: np.ndarray, count: int) -> Image.Image:
    """RGBA bytes in up to `count` colours. What is wholly clear or wholly opaque stays so."""
    shades, pixels, uses = np.unique(
        picture.reshape(-1, 4), axis=0, return_inverse=True, return_counts=True
    )
    alpha = shades[:, 3]
    entries = np.zeros(len(shades), np.uint8)
    colors = [np.zeros(4)]
    opaque, soft = alpha == 255, (alpha > 0) & (alpha < 255)
    # Solids are most of the bytes, and their grain hides steps that a smooth halo would show.
    for_opaque = min(count // 2 if soft.any() else count, MOST_OPAQUE)
    for kind, share in ((opaque, for_opaque), (soft, count - for_opaque)):
        if not kind.any():
            continue
        # Premultiplied, so that no entries are spent on hues too faint to see.
        opacity = alpha[kind, None] / 255
        points = np.hstack([shades[kind, :3] * opacity, opacity * 255 * ALPHA_WEIGHT])
        centres = _centres(points, np.sqrt(uses[kind]), share)
        # Neighbouring entries of like brightness compress better.
        centres = centres[np.argsort(centres.sum(axis=1))]
        entries[kind] = len(colors) + vq(points, centres)[0]
        alphas = centres[:, 3:] / ALPHA_WEIGHT
        colors.extend(np.hstack([centres[:, :3] * 255 / alphas, alphas]))
    image = Image.fromarray(entries[pixels].reshape(picture.shape[:2]))
    image.putpalette(np.rint(colors).astype(np.uint8).tobytes(), "RGBA")
    return image
