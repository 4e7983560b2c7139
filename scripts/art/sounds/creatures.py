"""The wraith, the moth, the boss and the lamplighter's own heart."""

import numpy as np
from scipy import signal

from .samples import Rng, Samples
from .synth import (
    GLASS,
    PLATE,
    RATE,
    after,
    clock,
    fall,
    glide,
    hiss,
    mix,
    note,
    puff,
    ratchet,
    strike,
    swell,
    thud,
    tone,
    whoosh,
)


def heartbeat(rng: Rng) -> Samples:
    def beat(pitch: float, duration: float) -> Samples:
        body = tone(glide(duration, 1.5 * pitch, pitch, 0.85 * pitch), 4, 1.5)
        return (body + 0.25 * hiss(rng, duration, 70, 240)) * fall(duration, 0.012)

    return mix(beat(54, 0.22), after(0.25, 0.75 * beat(68, 0.17)))


def blink(rng: Rng) -> Samples:
    # A ring played backwards draws the air in, and the tritone tells it from the player's portal.
    ring = mix(strike(GLASS, note("D5"), 0.3), strike(GLASS, note("G#5"), 0.3))
    sigh = whoosh(rng, 0.4, 1900, 900, 500) + 0.3 * tone(glide(0.4, 830, 620, 415))
    return mix(
        0.4 * ring[::-1], after(0.29, mix(0.5 * thud(rng, 130, 0.08), 0.7 * sigh * fall(0.4)))
    )


def flutter(rng: Rng) -> Samples:
    wingbeats = np.sin(np.pi * 24 * clock(0.5)) ** 4
    wings = hiss(rng, 0.5, 450, 2600) + 0.3 * tone(glide(0.5, 190, 235, 205), 6)
    works = ratchet(rng, np.arange(0.04, 0.45, 1 / 12), 2300)
    return mix(wings * wingbeats * swell(0.5, 0.35) ** 0.7, 0.18 * works)


def roar(rng: Rng) -> Samples:
    duration = 1.7
    pitch = glide(duration, 48, 76, 82, 73, 62, 41) * (1 + 0.05 * hiss(rng, duration, 8, 45))
    # Two pipes a tritone apart, rattled by a loose valve.
    pipes = tone(pitch, 40, 0.8) + 0.7 * tone(1.41 * pitch, 28, 0.8)
    rattle = 1 + 0.5 * np.sin(2 * np.pi * 27 * clock(duration))
    voice = pipes * rattle + 0.6 * hiss(rng, duration, 200, 2500)
    throat = sum(
        level * signal.lfilter(*signal.iirpeak(formant, 3, RATE), voice)
        for formant, level in ((130, 0.8), (430, 1.3), (880, 1.1), (2100, 0.4))
    )
    return mix(
        0.5 * ratchet(rng, 0.3 * np.linspace(0, 1, 7) ** 0.7, 380),
        0.6 * strike(PLATE, 98, 1.0),
        after(0.15, np.tanh(1.2 * throat * swell(duration, 0.25)) * swell(duration, 0.3) ** 0.4),
        after(1.35, 0.15 * puff(rng, 0.6, 1800, 5500)),
    )
