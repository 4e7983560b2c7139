"""Turns melodies, chords and patterns written as text into notes.

A melody is `D4 A4:1.5 G4:.5 A4 | D5:3 -`: each word is a note or a rest, with its length in beats
if that is not 1. Chords are `Dm | Asus A`, sharing their bar equally. A pattern divides a bar into
equal steps, of which `.` is silent.
"""

from collections.abc import Iterator
from typing import NamedTuple

from .score import BAR, Note

LETTERS = {"C": 0, "D": 2, "E": 4, "F": 5, "G": 7, "A": 9, "B": 11}
ACCIDENTALS = {"#": 1, "b": -1}
THIRDS = {"": 4, "m": 3, "sus": 5}
STROKES = {"X": 1.0, "x": 0.6, "o": 0.35}


class Chord(NamedTuple):
    start: float
    length: float
    root: int
    third: int
    bass: int


def _split(name: str) -> tuple[int, str]:
    """The semitones above C of the letter that starts `name`, and the text after it."""
    accidental = ACCIDENTALS.get(name[1:2], 0)
    return LETTERS[name[0]] + accidental, name[1 + abs(accidental) :]


def _pitch(name: str) -> int:
    semitone, octave = _split(name)
    return semitone + 12 * (int(octave) + 1)


def _above(lowest: int, semitone: int) -> int:
    return lowest + (semitone - lowest) % 12


def _chords(text: str) -> Iterator[Chord]:
    for bar, written in enumerate(text.split("|")):
        names = written.split()
        for index, name in enumerate(names):
            chord, _, under = name.partition("/")
            root, quality = _split(chord)
            length = BAR / len(names)
            lowest = _split(under)[0] if under else root
            yield Chord(bar * BAR + index * length, length, root, THIRDS[quality], lowest)


def _steps(chords: str, pattern: str) -> Iterator[tuple[Chord, float, str]]:
    """Repeats a pattern under the chords, and yields the chord, start and sign of each stroke."""
    step = BAR / len(pattern)
    for chord in _chords(chords):
        for index in range(round(chord.start / step), round((chord.start + chord.length) / step)):
            if (sign := pattern[index % len(pattern)]) != ".":
                yield chord, index * step, sign


def melody(text: str) -> list[Note]:
    notes = []
    time = 0.0
    for bar, written in enumerate(text.split("|"), 1):
        for word in written.split():
            name, _, beats = word.partition(":")
            length = float(beats or 1)
            if name != "-":
                # Short notes are passed over lightly.
                notes.append(Note(time, length, _pitch(name), 1 if length >= 1 else 0.8))
            time += length
        if time != bar * BAR:
            raise ValueError(f"{written.strip()!r} is not {BAR} beats long")
    return notes


def pad(chords: str) -> list[Note]:
    """Held chords, all within one octave so that each voice moves as little as it can."""
    return [
        Note(chord.start, chord.length, _above(_pitch("F3"), chord.root + interval), 1)
        for chord in _chords(chords)
        for interval in (0, chord.third, 7)
    ]


def arpeggio(chords: str, pattern: str, ring: float = 2) -> list[Note]:
    """Broken chords: 0 to 4 are root, fifth, octave, tenth and twelfth. A new chord damps them."""
    return [
        Note(
            start,
            min(ring, chord.start + chord.length - start),
            _above(_pitch("A2"), chord.root) + (0, 7, 12, 12 + chord.third, 19)[int(sign)],
            1 if start == chord.start else 0.8 if start % 1 == 0 else 0.65,
        )
        for chord, start, sign in _steps(chords, pattern)
    ]


def bassline(chords: str, pattern: str = "X", ring: float = BAR) -> list[Note]:
    """The lowest note of each chord, in a pattern of strokes."""
    return [
        Note(start, ring, _above(_pitch("A1"), chord.bass), STROKES[sign])
        for chord, start, sign in _steps(chords, pattern)
    ]


def strokes(name: str, pattern: str, bars: int = 1) -> list[Note]:
    """One note, struck hard at `X`, lightly at `x` and barely at `o`."""
    step = BAR / len(pattern)
    return [
        Note(index * step, step, _pitch(name), STROKES[sign])
        for index, sign in enumerate(pattern * bars)
        if sign != "."
    ]


def clockwork(bars: int) -> list[Note]:
    """The keep's escapement: tick, tock."""
    return strokes("A5", "X.X.", bars) + strokes("D5", ".x.x", bars)
