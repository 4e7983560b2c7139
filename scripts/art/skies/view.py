"""The panorama's projection: a cylinder with square texels, east at column 0, south a quarter on."""

import numpy as np
from scipy import ndimage

WIDTH, HEIGHT = 4096, 1024
HORIZON = 768
FOCAL_LENGTH = WIDTH / (2 * np.pi)
ROWS = np.arange(HEIGHT, dtype=np.float32)[:, None]
COLUMNS = np.arange(WIDTH, dtype=np.float32)
ANGLES = COLUMNS / FOCAL_LENGTH


def columns_from(bearing):
    """Each column's signed offset from a bearing, the short way round."""
    return (COLUMNS - bearing * WIDTH + WIDTH / 2) % WIDTH - WIDTH / 2


def facing(bearing, spread):
    """1 at the bearing, easing to 0 over roughly `spread` columns."""
    return np.exp((np.cos(columns_from(bearing) / FOCAL_LENGTH) - 1) * (2 * (FOCAL_LENGTH / spread) ** 2))


def look_up(plan, distance):
    """Read a map centred on the keep (east right, south down) at a distance along each column."""
    centre = len(plan) / 2
    positions = [centre + distance * np.sin(ANGLES), centre + distance * np.cos(ANGLES)]
    return ndimage.map_coordinates(plan, positions, order=1, mode="nearest")
