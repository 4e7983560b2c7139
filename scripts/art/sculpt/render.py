"""Turns a model into a supersampled RGBA picture."""

import numpy as np

from .shade import shade
from .trace import FAR, trace


def _shrunk(layer, factor):
    return (
        sum(
            layer[:, row::factor, column::factor]
            for row in range(factor)
            for column in range(factor)
        )
        / factor**2
    )


def _flare_layer(flares, camera, depth):
    """All flares, back to front, with premultiplied alpha."""
    x, y = camera.plane()
    layer = np.zeros((4, *depth.shape), np.float32)
    for flare in sorted(flares, key=lambda flare: flare.position[2]):
        centre = camera.project(flare.position)
        rows, columns = camera.window(centre - flare.radius, centre + flare.radius)
        color, alpha = flare.paint(
            (x[rows, columns] - centre[0]) / flare.radius,
            (y[rows, columns] - centre[1]) / flare.radius,
        )
        clearance = (flare.position[2] - depth[rows, columns]) / (flare.reach * flare.radius)
        alpha = flare.opacity * np.clip(alpha, 0, 1) * np.clip(1 + clearance, 0, 1)
        layer[:, rows, columns] *= 1 - alpha
        layer[:3, rows, columns] += color * alpha
        layer[3, rows, columns] += alpha
    return layer


def render(model, camera, supersampling=2, hard_edges=True):
    """The picture as bytes of straight RGBA, shaped (rows, columns, 4)."""
    fine = camera.magnified(supersampling)
    surface = trace(model, fine)
    covered = surface.depth > FAR
    solids = np.zeros((4, *covered.shape), np.float32)
    solids[:3, covered] = shade(surface, model.flares, fine.pixels_per_unit)
    solids[3] = covered
    solids = _shrunk(solids, supersampling)
    if hard_edges:
        solids = np.where(solids[3] >= 0.5, solids / np.maximum(solids[3], 0.5), 0)
    flares = _shrunk(_flare_layer(model.flares, fine, surface.depth), supersampling)
    picture = flares + solids * (1 - flares[3])
    picture[:3] /= np.maximum(picture[3], 1e-4)
    picture[:, picture[3] < 0.02] = 0
    return np.rint(np.clip(picture, 0, 1) * 255).astype(np.uint8).transpose(1, 2, 0)
