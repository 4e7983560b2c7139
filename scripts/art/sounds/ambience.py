"""Background loops. Every layer is periodic in the loop's length, so there is no seam to hide."""

import numpy as np

from noise import seeded

from .synth import (
    BELL, RATE, after, at_loudness, clock, in_hall, mix, note, ratchet, strike, thud, tick,
)

LOOP = 11.2
TIME = clock(LOOP)


def _band(rng, centre, octaves):
    """Looping noise in a bell-shaped band."""
    pitch = np.fft.rfftfreq(len(TIME), 1 / RATE) + 1e-6
    shape = np.exp(-((np.log2(pitch / centre) / octaves) ** 2))
    noise = np.fft.irfft(np.fft.rfft(rng.standard_normal(len(TIME))) * shape)
    return noise / noise.std()


def _wave(pitch, phase=0.0):
    """A sine wave, retuned to fit a whole number of cycles into the loop."""
    return np.sin(2 * np.pi * round(pitch * LOOP) / LOOP * TIME + phase)


def _wrapped(sound):
    """Folds whatever rings past the end of the loop back onto its start."""
    return np.pad(sound, (0, -len(sound) % len(TIME))).reshape(-1, len(TIME)).sum(axis=0)


def wind(rng):
    gust = 0.5 + 0.25 * _wave(2 / LOOP) + 0.15 * _wave(3 / LOOP, 1.3) + 0.07 * _wave(7 / LOOP, 0.4)
    air = (
        _band(rng, 130, 1.2) * (0.4 + 0.4 * gust)
        + _band(rng, 450, 1.2) * gust
        + 0.35 * _band(rng, 1500, 1.2) * gust**3
    )
    # Each strength of gust sounds its own note in the battlements, so the howl rises and falls.
    howl = sum(
        _band(rng, 330 + 420 * strength, 0.035)
        * np.exp(-(((gust - strength) / 0.08) ** 2))
        * strength
        for strength in np.linspace(0.3, 0.95, 9)
    )
    return air + 0.4 * howl


def halls(rng):
    drone = sum(
        level * (_wave(note(name), index) + 0.5 * _wave(note(name) + (index + 1) / LOOP, 2 * index))
        for index, (name, level) in enumerate(
            (("D2", 0.3), ("A2", 0.18), ("D3", 0.13), ("F3", 0.05), ("A3", 0.04))
        )
    )
    escapement = mix(
        *(
            after(
                LOOP * beat / 16 + 0.2,
                mix(tick(rng, (620, 480)[beat % 2]), 0.3 * thud(rng, 110, 0.08)),
            )
            for beat in range(16)
        )
    )
    winding = ratchet(rng, np.arange(4.6, 5.4, 0.07), 390)
    bells = mix(
        *(
            after(time, level * strike(BELL, note(name), 5))
            for time, name, level in ((1.4, "D4", 0.7), (6.6, "A4", 0.4), (8.1, "F4", 0.45))
        )
    )
    distant = in_hall(mix(0.35 * escapement, 0.2 * winding, 0.7 * bells), wetness=1.3, decay=2.6)
    return 0.6 * drone + 0.05 * _band(rng, 240, 1.4) + _wrapped(distant)


def mastered():
    """Yields each loop's name and finished samples."""
    for loop in (wind, halls):
        yield loop.__name__, at_loudness(loop(seeded(loop.__name__)), -22)
