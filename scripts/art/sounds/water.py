"""Water, which is heard mostly as bubbles: each rings briefly, and rises in pitch as it does."""

from collections.abc import Iterator

import numpy as np

from noise import seeded

from .samples import Rng, Samples
from .synth import (
    RATE,
    after,
    at_loudness,
    fall,
    glide,
    hiss,
    in_hall,
    mix,
    puff,
    swell,
    thud,
    tone,
    whoosh,
)

LOOP = 6.0


def _bubble(pitch: float) -> Samples:
    duration = 0.02 + 35 / pitch
    return tone(glide(duration, pitch, 1.15 * pitch, 1.7 * pitch)) * fall(duration)


def _bubbles(rng: Rng, duration: float, count: int, low: float, high: float) -> Samples:
    """A burst of bubbles, in which the small ones are the quiet ones."""
    pitches = low * (high / low) ** rng.random(count)
    return mix(
        *(
            after(duration * share, (1 - 0.7 * share) * (low / pitch) ** 0.5 * _bubble(pitch))
            for share, pitch in zip(rng.random(count), pitches, strict=True)
        )
    )


def step(rng: Rng) -> Samples:
    return mix(
        0.3 * thud(rng, 90, 0.06),
        0.5 * whoosh(rng, 0.22, 650, 1700, 900) * swell(0.22, 0.15) ** 2,
        0.2 * puff(rng, 0.16, 2000, 6000),
        after(0.03, 0.35 * _bubbles(rng, 0.22, 11, 450, 2200)),
    )


def splash(rng: Rng) -> Samples:
    return mix(
        0.6 * thud(rng, 75, 0.16),
        puff(rng, 0.22, 500, 4500),
        0.3 * hiss(rng, 0.6, 1500, 6500) * swell(0.6, 0.15) ** 3,
        after(0.06, 0.7 * _bubble(190)),
        after(0.08, 0.35 * _bubbles(rng, 0.6, 36, 380, 2800)),
    )


def _lap(rng: Rng, duration: float) -> Samples:
    """One small wave running up against stone."""
    wash = hiss(rng, duration, 140, 650) + 0.3 * whoosh(rng, duration, 600, 1400, 700)
    return mix(
        wash * swell(duration, 0.4),
        after(0.3 * duration, 0.7 * _bubbles(rng, 0.5 * duration, 16, 260, 1100)),
    )


def _lapping(rng: Rng) -> Samples:
    waves = ((0, 2.2, 1), (1.4, 1.8, 0.6), (2.6, 2.4, 0.9), (4.3, 2.3, 0.7))
    drips = ((0.9, 1250, 0.9), (2.3, 1700, 0.5), (3.9, 1050, 1), (4.2, 1500, 0.4), (5.2, 1900, 0.5))
    sound = mix(
        *(after(time, 0.4 * level * _lap(rng, duration)) for time, duration, level in waves),
        *(
            after(time, 1.2 * level * in_hall(_bubble(pitch), 0.8, 1.4))
            for time, pitch, level in drips
        ),
    )
    # Whatever rings past the end is folded back onto the start, so there is no seam.
    length = round(LOOP * RATE)
    return np.pad(sound, (0, -len(sound) % length)).reshape(-1, length).sum(axis=0)


def mastered() -> Iterator[tuple[str, Samples]]:
    """Yields the loop's name and finished samples."""
    yield "water", at_loudness(_lapping(seeded("water")), -22)
