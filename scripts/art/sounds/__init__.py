"""Every sound, synthesised and written as mono 16-bit FLAC."""

import numpy as np
import soundfile

from . import ambience, mastering
from .synth import RATE


def _write(path, samples):
    soundfile.write(path, np.rint(samples * 32767).astype(np.int16), RATE, compression_level=1.0)


def generate(assets_dir):
    folder = assets_dir / "sounds"
    folder.mkdir(exist_ok=True)
    for name, samples in (*mastering.mastered(), *ambience.mastered()):
        _write(folder / f"{name}.flac", samples)
