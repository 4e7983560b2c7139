"""A score as the sampler reads it. Times are beats, four to a bar, and pitches MIDI numbers."""

from dataclasses import dataclass, field
from typing import NamedTuple

from noise import seeded

from .instruments import INSTRUMENTS

BAR = 4


class Note(NamedTuple):
    start: float
    length: float
    pitch: int
    loudness: float


@dataclass
class Part:
    instrument: str
    gain: float
    pan: float
    release: float
    notes: list[Note] = field(default_factory=list)

    def play(self, bar: float, notes: list[Note], loudness: float = 1, shift: int = 0) -> None:
        """Adds a phrase from the start of `bar`, counted from 0, raised by `shift` semitones."""
        self.notes += [
            Note(bar * BAR + note.start, note.length, note.pitch + shift, note.loudness * loudness)
            for note in notes
        ]

    def ron(self) -> str:
        # No player strikes two notes quite alike.
        touch = seeded(self.instrument).uniform(0.9, 1, len(self.notes))
        notes = "".join(
            f"            ({round(float(start), 3)}, {round(float(length), 3)}, {pitch}, "
            f"{loudness * share:.2f}),\n"
            for (start, length, pitch, loudness), share in zip(
                sorted(self.notes), touch, strict=True
            )
        )
        return (
            f'        (instrument: "{self.instrument}", '
            f"pitch: {INSTRUMENTS[self.instrument].pitch:.1f}, gain: {self.gain:.2f}, "
            f"pan: {self.pan:.2f}, release: {self.release:.2f}, notes: [\n{notes}        ]),\n"
        )


@dataclass
class Score:
    tempo: float
    bars: int
    parts: list[Part] = field(default_factory=list)

    def part(self, instrument: str, gain: float, pan: float, release: float) -> Part:
        self.parts.append(Part(instrument, gain, pan, release))
        return self.parts[-1]

    def ron(self) -> str:
        return (
            f"Score(\n    version: 1,\n    tempo: {self.tempo:.1f},\n"
            f"    beats: {self.bars * BAR:.1f},\n"
            f"    parts: [\n{''.join(part.ron() for part in self.parts)}    ],\n)\n"
        )
