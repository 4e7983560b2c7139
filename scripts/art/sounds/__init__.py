"""Every sound, synthesised and written as mono 16-bit WAV."""

import wave

import numpy as np

from . import ambience, mastering
from .synth import RATE


def _write(path, samples):
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, RATE, 0, "NONE", ""))
        file.writeframes(np.rint(samples * 32767).astype("<i2").tobytes())


def generate(assets_dir):
    folder = assets_dir / "sounds"
    folder.mkdir(exist_ok=True)
    for name, samples in (*mastering.mastered(), *ambience.mastered()):
        _write(folder / f"{name}.wav", samples)
