"""The music: scores for the game's sampler, and one synthesised note of each instrument."""

from pathlib import Path

from sounds import vorbis

from . import ending, exploring, fighting, instruments, title

PIECES = {"title": title, "exploring": exploring, "fighting": fighting, "ending": ending}
QUALITY = 0.8  # A flaw in one of these notes would be heard hundreds of times.


def generate(assets_dir: Path) -> None:
    folder = assets_dir / "music"
    (folder / "instruments").mkdir(parents=True, exist_ok=True)
    for name, samples in instruments.mastered():
        vorbis.write(folder / "instruments" / f"{name}.ogg", samples, QUALITY)
    for name, piece in PIECES.items():
        (folder / f"{name}.ron").write_text(piece.compose().ron(), newline="\n")
