"""Mirrors, receivers and lanterns: brass, glass and light, tuned to D like the other effects."""

import numpy as np

from .footsteps import grains
from .samples import Rng, Samples
from .synth import (
    BELL,
    CHIME,
    GLASS,
    PLATE,
    after,
    fall,
    glide,
    hiss,
    melody,
    mix,
    note,
    puff,
    ratchet,
    strike,
    swell,
    thud,
    tick,
    tone,
    whoosh,
)


def _glow(names: str, duration: float, harmonics: int = 3) -> Samples:
    """A held chord, each of whose notes beats slowly against a twin."""
    pitches = [note(name) for name in names.split()]
    return mix(
        *(
            level * tone(glide(duration, pitch * detune), harmonics, 1.5) / len(pitches)
            for pitch in pitches
            for detune, level in ((1, 1), (1.004, 0.5))
        )
    )


def mirror_turn(rng: Rng) -> Samples:
    return mix(
        1.2 * ratchet(rng, (0, 0.045, 0.085, 0.125), 1050),
        after(0.17, mix(0.4 * thud(rng, 150, 0.06), 0.6 * strike(GLASS, note("D6"), 0.5))),
    )


def mirror_lift(rng: Rng) -> Samples:
    return mix(
        0.7 * tick(rng, 640),
        0.3 * whoosh(rng, 0.22, 500, 1700) * swell(0.22, 0.6),
        after(0.08, 0.4 * melody(lambda pitch: strike(GLASS, pitch, 0.3), "D6 A6", 0.08)),
    )


def mirror_place(rng: Rng) -> Samples:
    return mix(
        thud(rng, 100, 0.13),
        0.5 * strike(PLATE, 260, 0.18),
        0.3 * melody(lambda pitch: strike(GLASS, pitch, 0.35), "A6 D6", 0.07),
        after(0.07, 0.4 * tick(rng, 820)),
    )


def mirror_push(rng: Rng) -> Samples:
    rolling = hiss(rng, 0.55, 80, 420) + 0.1 * tone(glide(0.55, 830, 900, 860), 3, 1.5)
    joints = (after(time, strike(PLATE, 240, 0.08)) for time in (0, 0.15, 0.22, 0.36, 0.43))
    return mix(
        0.7 * rolling * swell(0.55, 0.3) ** 0.6,
        0.45 * mix(*joints),
        after(0.5, mix(0.6 * thud(rng, 90, 0.12), 0.15 * strike(GLASS, note("D6"), 0.25))),
    )


def receiver_on(rng: Rng) -> Samples:
    return mix(
        0.3 * thud(rng, 110, 0.12),
        0.7 * melody(lambda pitch: strike(CHIME, pitch, 1.0), "D5 F#5 A5 D6 F#6", 0.075),
        0.5 * _glow("D4 A4 F#5", 1.2) * swell(1.2, 0.3) ** 1.5,
    )


def receiver_off(rng: Rng) -> Samples:
    return mix(
        0.4 * tick(rng, 560),
        0.6 * melody(lambda pitch: strike(CHIME, pitch, 0.35), "A5 E5 A4", 0.08),
        0.4 * tone(glide(0.5, note("D4"), note("A3"), note("D3")), 3, 1.7) * fall(0.5, 0.03),
    )


def checkpoint(rng: Rng) -> Samples:
    return mix(
        0.5 * whoosh(rng, 0.35, 220, 800, 400) * swell(0.35, 0.3),
        after(0.1, 0.7 * melody(lambda pitch: strike(CHIME, pitch, 0.9), "A4 D5", 0.17)),
        0.35 * _glow("D3 A3 D4", 1.1) * swell(1.1, 0.35),
    )


def deflect(rng: Rng) -> Samples:
    return mix(
        0.6 * puff(rng, 0.02, 2500, 8000),
        0.6 * strike(PLATE, note("D5"), 0.2),
        0.7 * strike(GLASS, note("D7"), 0.42),
        0.35 * tone(glide(0.32, 3500, 2100, 1500)) * fall(0.32, 0.015),
    )


def scorch(rng: Rng) -> Samples:
    return mix(
        0.5 * hiss(rng, 0.32, 2400, 7000) * swell(0.32, 0.1) ** 2,
        0.6 * grains(rng, 0.28, 16, 1200, 5500),
        0.3 * puff(rng, 0.12, 250, 900),
    )


def great_prism(rng: Rng) -> Samples:
    # Saturation gives the boom overtones for small speakers, and weight without a higher peak.
    boom = np.tanh(3 * tone(glide(1.3, 150, 58, 49, 44, 41, 39, 37, 37)) * fall(1.3))
    rays = mix(
        *(tone(glide(0.45, 5 * pitch, 1.4 * pitch, pitch, pitch), 6) for pitch in (147, 220, 296))
    )
    blast = mix(
        0.9 * boom,
        0.7 * thud(rng, 110, 0.2),
        puff(rng, 0.07, 900, 8000),
        0.8 * whoosh(rng, 0.7, 4500, 1300, 600, 350) * fall(0.7),
        0.3 * rays * fall(0.45),
        0.8 * _glow("D3 A3 D4 A4 D5 F#5", 2.2, 8) * fall(2.2, 0.02),
    )
    shards = melody(lambda pitch: strike(GLASS, pitch, 0.9), "A7 F#7 D7 A6 E7 F#6 D7 D6", 0.07)
    # The breath drawn before it is short enough that the shot still feels instant.
    breath = 0.35 * whoosh(rng, 0.05, 1200, 5000) * swell(0.05, 0.9)
    return mix(breath, after(0.05, mix(np.tanh(1.3 * blast), 0.26 * shards)))


def kindle(rng: Rng) -> Samples:
    flicker = 0.7 + 0.5 * np.abs(hiss(rng, 2.3, 4, 18))
    blaze = mix(
        thud(rng, 55, 0.7),
        0.9 * hiss(rng, 2.3, 60, 700) * flicker * fall(2.3, 0.04),
        0.2 * grains(rng, 1.8, 26, 1200, 4500),
        0.9 * _glow("D3 A3 D4 F#4 A4 D5", 2.6, 5) * swell(2.6, 0.25),
        after(0.2, 0.3 * melody(lambda pitch: strike(CHIME, pitch, 1.5), "D5 A5 D6 F#6 A6", 0.17)),
    )
    return mix(
        0.4 * ratchet(rng, (0, 0.05), 1900),
        0.6 * whoosh(rng, 0.6, 180, 400, 1500) * swell(0.6, 0.85),
        after(0.5, blaze),
    )


def bell(rng: Rng) -> Samples:
    stroke = mix(strike(BELL, note("D5"), 4.8), 0.06 * puff(rng, 0.03, 500, 1500))
    # The far side of the valley answers.
    return mix(stroke, after(0.43, 0.25 * stroke))
