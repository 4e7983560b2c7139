"""Every sound, synthesised and written as mono Ogg Vorbis."""

from . import ambience, mastering, vorbis, water


def generate(assets_dir):
    folder = assets_dir / "sounds"
    folder.mkdir(exist_ok=True)
    for name, samples in mastering.mastered():
        vorbis.write(folder / f"{name}.ogg", samples)
    for name, samples in (*ambience.mastered(), *water.mastered()):
        vorbis.write_loop(folder / f"{name}.ogg", samples)
