"""The light of each time of day. Bearings are turns from east through south; rows are pixels."""

from typing import NamedTuple

import numpy as np

from palette import rgb


class Mood(NamedTuple):
    """Gradients are `(row, colour)` stops; `toward` faces the sun or moon and `away` is opposite."""

    name: str
    bearing: float
    row: int
    toward: list
    away: list
    glow: np.ndarray
    direct_light: np.ndarray
    sky_light: np.ndarray
    cloud_shade: np.ndarray
    cloud_near_light: np.ndarray
    cloud_far_light: np.ndarray
    cloud_cover: float
    haze_toward: np.ndarray
    haze_away: np.ndarray
    depths: np.ndarray
    starlight: float
    moonlit: bool = False


def _gradient(*codes):
    return list(zip((30, 280, 440, 540, 620, 700), map(rgb, codes)))


MOODS = [
    Mood(
        name="dusk",
        bearing=0.5,
        row=606,
        toward=_gradient("#1c2250", "#3a3c78", "#84588c", "#dc7c6c", "#ffae58", "#ffd484"),
        away=_gradient("#1c2250", "#263068", "#3c4888", "#66629c", "#a87ca0", "#8c7ca4"),
        glow=rgb("#ffa648"),
        direct_light=rgb("#ff9448"),
        sky_light=rgb("#5c68a8"),
        cloud_shade=rgb("#463c6c"),
        cloud_near_light=rgb("#ffc070"),
        cloud_far_light=rgb("#ec9090"),
        cloud_cover=0.0,
        haze_toward=rgb("#d88070"),
        haze_away=rgb("#6c6ca0"),
        depths=rgb("#383c68"),
        starlight=0.3,
    ),
    Mood(
        name="night",
        bearing=0.5,
        row=548,
        toward=_gradient("#080c22", "#0e1634", "#18284e", "#243c64", "#34507a", "#40608a"),
        away=_gradient("#080c22", "#0a102a", "#101a3a", "#18284c", "#22385c", "#2c486c"),
        glow=rgb("#40587c"),
        direct_light=rgb("#6c84a4"),
        sky_light=rgb("#24345c"),
        cloud_shade=rgb("#141e3a"),
        cloud_near_light=rgb("#8ca0c4"),
        cloud_far_light=rgb("#34486c"),
        cloud_cover=-0.7,
        haze_toward=rgb("#38507a"),
        haze_away=rgb("#243858"),
        depths=rgb("#141c38"),
        starlight=1.0,
        moonlit=True,
    ),
    Mood(
        name="dawn",
        bearing=0.0,
        row=612,
        toward=_gradient("#3c5894", "#6480b4", "#b0a0bc", "#f0b0a4", "#ffd098", "#ffe8b8"),
        away=_gradient("#3c5894", "#4c70ac", "#7090c0", "#a4a4cc", "#dcb0c0", "#b4a8c8"),
        glow=rgb("#ffc484"),
        direct_light=rgb("#f0a070"),
        sky_light=rgb("#7c88bc"),
        cloud_shade=rgb("#8480ac"),
        cloud_near_light=rgb("#ffe0a8"),
        cloud_far_light=rgb("#ffc4bc"),
        cloud_cover=-0.2,
        haze_toward=rgb("#f0b8a0"),
        haze_away=rgb("#a4a4cc"),
        depths=rgb("#7478a8"),
        starlight=0.0,
    ),
]
