"""A boot on each kind of ground but stone: the heel, then the toe."""

import numpy as np

from .samples import Rng, Samples
from .synth import PLATE, after, hiss, mix, puff, strike, swell, thud

PLANK = ((1, 1), (1.58, 0.7), (2.71, 0.55), (4.1, 0.3), (6.3, 0.15))


def grains(rng: Rng, duration: float, count: int, low: float, high: float) -> Samples:
    """Many tiny cracks, which thin out and fade."""
    return mix(
        *(
            after(
                duration * share**1.4,
                (1 - 0.8 * share) * rng.uniform(0.3, 1) * puff(rng, 0.012, low, high),
            )
            for share in rng.random(count)
        )
    )


def wood(rng: Rng) -> Samples:
    return mix(
        0.5 * thud(rng, 95, 0.08),
        strike(PLANK, 175, 0.14),
        0.25 * puff(rng, 0.02, 700, 2600),
        after(0.055, 0.4 * strike(PLANK, 240, 0.08)),
    )


def grass(rng: Rng) -> Samples:
    return mix(
        0.5 * thud(rng, 80, 0.07),
        0.22 * hiss(rng, 0.19, 1400, 5500) * swell(0.19, 0.2) ** 2,
        0.25 * grains(rng, 0.15, 14, 2200, 6500),
    )


def snow(rng: Rng) -> Samples:
    # Packing snow slips and sticks many times a second, which is its creak.
    slips = np.cumsum(rng.uniform(0.004, 0.012, 22))
    creak = mix(
        *(
            after(time, np.sin(np.pi * time / 0.21) * puff(rng, 0.011, 500 + 2500 * time, 1900))
            for time in slips
        )
    )
    return mix(0.35 * thud(rng, 70, 0.1), 0.6 * creak, 0.15 * grains(rng, 0.18, 24, 2000, 5000))


def gravel(rng: Rng) -> Samples:
    return mix(
        0.5 * thud(rng, 95, 0.06),
        0.6 * grains(rng, 0.12, 24, 700, 3200),
        after(0.05, 0.45 * grains(rng, 0.14, 20, 1800, 6000)),
    )


def metal(rng: Rng) -> Samples:
    return mix(
        0.5 * thud(rng, 115, 0.06),
        0.8 * strike(PLATE, 315, 0.24),
        0.3 * puff(rng, 0.015, 1800, 6000),
        after(0.05, 0.3 * strike(PLATE, 530, 0.15)),
    )


def carpet(rng: Rng) -> Samples:
    return mix(0.8 * thud(rng, 78, 0.09), 0.16 * hiss(rng, 0.13, 250, 1100) * swell(0.13, 0.3))
