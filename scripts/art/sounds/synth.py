"""Oscillators, envelopes, struck bodies and the hall. Times are seconds and pitches hertz."""

import numpy as np
from scipy import signal

from noise import seeded

RATE = 22050
CEILING = 0.89

# The overtones of struck bodies, as (pitch ratio, level).
GLASS = ((1, 1), (1.004, 0.4), (2.32, 0.35), (4.25, 0.12))
CHIME = ((1, 1), (1.003, 0.35), (2, 0.3), (3.01, 0.12), (4.2, 0.07))
BELL = (
    (0.5, 0.5), (1, 1), (1.002, 0.4), (1.19, 0.45), (1.5, 0.25), (2, 0.5), (2.66, 0.18),
    (3.01, 0.14),
)
PLATE = ((1, 1), (1.47, 0.8), (2.09, 0.65), (2.56, 0.5), (3.39, 0.4), (4.61, 0.25), (6.2, 0.15))


def note(name):
    """The pitch of a note such as "F#5"."""
    semitone = "C C# D D# E F F# G G# A A# B".split().index(name[:-1])
    return 440 * 2 ** (int(name[-1]) - 4 + (semitone - 9) / 12)


def clock(duration):
    return np.arange(round(duration * RATE)) / RATE


def fall(duration, attack=0.002):
    """An envelope that rises quickly and dies away to exactly nothing."""
    time = clock(duration)
    return (
        np.minimum(time / attack, 1) * np.exp(-4.5 * time / duration) * (1 - (time / duration) ** 4)
    )


def swell(duration, peak=0.5):
    """An envelope that is loudest `peak` of the way through."""
    return np.sin(np.interp(clock(duration) / duration, (0, peak, 1), (0, np.pi / 2, np.pi))) ** 1.5


def glide(duration, *pitches):
    """A pitch that passes through the given ones at even intervals."""
    return np.exp(
        np.interp(clock(duration), np.linspace(0, duration, len(pitches)), np.log(pitches))
    )


def tone(pitch, harmonics=1, rolloff=1.0):
    """A harmonic tone along a pitch curve. Overtones fade out before they could alias."""
    phase = 2 * np.pi * np.cumsum(pitch) / RATE
    return sum(
        np.sin(n * phase) / n**rolloff * np.clip((0.45 * RATE - n * pitch) / 1000, 0, 1)
        for n in range(1, harmonics + 1)
    )


def hiss(rng, duration, low, high):
    """Noise between two pitches, about as loud as a tone."""
    band = signal.butter(2, (low, high), "bandpass", fs=RATE, output="sos")
    noise = signal.sosfilt(band, rng.standard_normal(len(clock(duration))))
    return 0.5 * noise / noise.std()


def whoosh(rng, duration, *pitches):
    """A band of noise whose centre glides."""
    return hiss(rng, duration, 20, min(pitches) * 0.7) * tone(glide(duration, *pitches)) * 1.4


def mix(*voices):
    """Sums sounds of any lengths."""
    total = np.zeros(max(map(len, voices)))
    for voice in voices:
        total[: len(voice)] += voice
    return total


def after(delay, sound):
    return np.pad(sound, (round(delay * RATE), 0))


def strike(body, pitch, duration):
    """A struck body, whose higher overtones die sooner."""

    def overtone(ratio, level):
        ring = duration / max(ratio, 1) ** 0.6
        return level * tone(glide(ring, pitch * ratio)) * fall(ring)

    return mix(*(overtone(*partial) for partial in body)) / sum(level for _, level in body) * 1.5


def puff(rng, duration, low, high):
    return hiss(rng, duration, low, high) * fall(duration)


def thud(rng, pitch, duration):
    # The overtones and the knock carry it on speakers too small for the fundamental.
    body = tone(glide(duration, 1.8 * pitch, pitch, 0.8 * pitch), 3, 1.6) * fall(duration)
    return mix(body, 0.6 * puff(rng, duration / 2, 2 * pitch, 9 * pitch))


def tick(rng, pitch):
    return mix(strike(PLATE, pitch, 0.045), 0.5 * puff(rng, 0.012, 1500, 6000))


def ratchet(rng, times, pitch):
    return mix(
        *(
            after(time, rng.uniform(0.6, 1) * tick(rng, pitch * rng.uniform(0.93, 1.07)))
            for time in times
        )
    )


def melody(voice, names, gap):
    """Plays space-separated notes one after another with `voice(pitch)`."""
    return mix(*(after(index * gap, voice(note(name))) for index, name in enumerate(names.split())))


def in_hall(sound, wetness, decay=0.6):
    """Adds the echo of a stone hall, in which the treble dies first."""
    rng = seeded("hall")
    echo = after(
        0.017,
        mix(
            *(
                level * hiss(rng, decay * share, low, high) * fall(decay * share, 0.012)
                for low, high, share, level in (
                    (120, 900, 1, 0.6),
                    (900, 3000, 0.7, 0.8),
                    (3000, 7000, 0.35, 0.6),
                )
            )
        ),
    )
    return mix(sound, wetness * signal.fftconvolve(sound, echo / np.linalg.norm(echo)))


def at_loudness(sound, decibels):
    """Sets the level of the loudest tenth of a second, as far as the ceiling allows."""
    # The ear is dull to deep bass, so that counts for less.
    heard = signal.sosfilt(signal.butter(1, 150, "highpass", fs=RATE, output="sos"), sound)
    window = RATE // 10
    loudest = np.sqrt(signal.fftconvolve(heard**2, np.ones(window) / window).max())
    return sound * min(10 ** (decibels / 20) / loudest, CEILING / np.abs(sound).max())
