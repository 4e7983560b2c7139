"""One note of each instrument. The sampler makes every other by playing it faster or slower."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from scipy import signal

from noise import seeded
from sounds.samples import Rng, Samples
from sounds.synth import (
    CEILING,
    RATE,
    clock,
    fall,
    glide,
    hiss,
    in_hall,
    mix,
    puff,
    strike,
    tick,
    tone,
)


def _held(duration: float, attack: float) -> Samples:
    """An envelope that eases in, and sinks a little as a breath or a bow does."""
    time = clock(duration)
    return np.sin(np.pi / 2 * np.minimum(time / attack, 1)) ** 2 * np.exp(-0.1 * time)


def _vibrato(pitch: float, duration: float, depth: float) -> Samples:
    """Players start a note straight, and let it waver as it goes on."""
    time = clock(duration)
    return pitch * (1 + depth * np.clip(time / 0.6 - 0.4, 0, 1) * np.sin(2 * np.pi * 5 * time))


def _harp(rng: Rng, pitch: float, duration: float) -> Samples:
    time = clock(duration)
    # A string plucked 0.28 of the way along.
    string = sum(
        np.sin(0.28 * np.pi * n)
        / n**1.45
        * np.sin(2 * np.pi * n * pitch * time)
        * np.exp(-(0.9 + 0.55 * n) * time)
        for n in range(1, 17)
    )
    return mix(string * np.minimum(time / 0.003, 1), 0.08 * puff(rng, 0.03, 200, 1800))


def _celesta(rng: Rng, pitch: float, duration: float) -> Samples:
    bar = ((1, 1), (2, 0.16), (4, 0.2))
    return mix(
        strike(bar, pitch, duration),
        0.1 * strike(((6.27, 1),), pitch, 0.4),
        0.04 * puff(rng, 0.015, 800, 4000),
    )


def _bell(_rng: Rng, pitch: float, duration: float) -> Samples:
    # It lacks a church bell's minor third, so that it suits the major too.
    glass = ((0.5, 0.22), (1, 1), (1.0025, 0.3), (2, 0.4), (3, 0.2), (4.02, 0.1), (5.43, 0.06))
    return strike(glass, pitch, 1.3 * duration)


def _strings(rng: Rng, pitch: float, duration: float) -> Samples:
    time = clock(duration)
    # Each overtone has its own players, or the whole section would drift out of phase at once.
    section = np.zeros(len(time))
    for n in range(1, 15):
        for cents, level in ((-7, 0.22), (-3, 0.2), (0, 1), (4, 0.2), (8, 0.22)):
            phase = 2 * np.pi * (n * pitch * 2 ** (cents / 1200) * time + rng.random())
            waver = 0.02 * n * np.sin(rng.uniform(28, 36) * time + rng.uniform(0, 6))
            blend = level ** (1 / n**0.5)
            section += blend * np.sin(phase + waver) / n**1.25 / (1 + (n / 7) ** 3)
    return section * _held(duration, 0.4)


def _flute(rng: Rng, pitch: float, duration: float) -> Samples:
    wavering = _vibrato(pitch, duration, 0.004)
    pipe = tone(wavering, 5, 2.1) + 0.025 * hiss(rng, duration, pitch, 5 * pitch)
    return mix(pipe * _held(duration, 0.07), 0.1 * puff(rng, 0.09, 2 * pitch, 5 * pitch))


def _horn(_rng: Rng, pitch: float, duration: float) -> Samples:
    wavering = _vibrato(pitch, duration, 0.002)
    # The overtones speak after the fundamental, which is what makes it brass.
    return (
        tone(wavering, 3, 1.4) * _held(duration, 0.04)
        + 0.8 * tone(wavering, 9, 1.15) * _held(duration, 0.11) ** 3
    )


def _bass(_rng: Rng, pitch: float, duration: float) -> Samples:
    steady = glide(duration, pitch)
    time = clock(duration)
    # The overtones carry it on speakers too small for the fundamental.
    string = tone(steady, 5, 1.3) * np.exp(-0.5 * time) + 0.6 * tone(steady, 14) * np.exp(-6 * time)
    return string * np.minimum(time / 0.008, 1)


def _drum(rng: Rng, pitch: float, duration: float) -> Samples:
    kettle = ((1, 1), (1.5, 0.55), (2, 0.4), (2.44, 0.2), (2.9, 0.15))
    return mix(
        strike(kettle, pitch, duration),
        0.7 * tone(glide(0.12, 2.4 * pitch, pitch, 0.8 * pitch)) * fall(0.12),
        0.6 * puff(rng, 0.09, 150, 1300),
    )


def _tick(rng: Rng, pitch: float, _duration: float) -> Samples:
    return tick(rng, pitch)


class Instrument(NamedTuple):
    recipe: Callable[[Rng, float, float], Samples]
    pitch: int  # As a MIDI number, in the middle of the range that it plays.
    duration: float
    wetness: float


INSTRUMENTS = {
    "harp": Instrument(_harp, 60, 3.0, 0.4),
    "celesta": Instrument(_celesta, 76, 2.6, 0.45),
    "bell": Instrument(_bell, 74, 4.0, 0.5),
    "strings": Instrument(_strings, 60, 5.0, 0.3),
    "flute": Instrument(_flute, 74, 4.0, 0.25),
    "horn": Instrument(_horn, 65, 4.0, 0.25),
    "bass": Instrument(_bass, 40, 4.0, 0.1),
    "drum": Instrument(_drum, 38, 1.3, 0.4),
    "tick": Instrument(_tick, 81, 0.4, 0.3),
}


def mastered() -> Iterator[tuple[str, Samples]]:
    """Yields each instrument's name and finished samples."""
    rumble = signal.butter(2, 30, "highpass", fs=RATE, output="sos")
    for name, (recipe, pitch, duration, wetness) in INSTRUMENTS.items():
        dry = recipe(seeded(name), 440 * 2 ** ((pitch - 69) / 12), duration)
        time = clock(duration)
        sound = signal.sosfilt(rumble, in_hall(dry, wetness, decay=2.0))[: len(time)]
        sound *= np.sin(np.pi / 2 * np.minimum(time[::-1] / (0.25 * duration), 1)) ** 2
        yield name, CEILING * sound / np.abs(sound).max()
