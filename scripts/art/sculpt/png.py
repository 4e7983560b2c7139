"""Writes compact RGBA PNG files."""

import struct
import zlib

import numpy as np
from PIL import Image


def _chunk(kind, body):
    return struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))


def with_fewer_colors(picture, count):
    """Limits the opaque pixels to `count` colours. Flames and glows keep their soft edges."""
    picture, opaque = picture.copy(), picture[..., 3] == 255
    if opaque.any():
        strip = Image.fromarray(picture[opaque][None, :, :3])
        reduced = strip.quantize(count, Image.Quantize.MAXCOVERAGE, kmeans=6)
        picture[opaque, :3] = np.asarray(reduced.convert("RGB"))[0]
    return picture


def save(picture, path):
    # Pillow always filters RGBA rows, which hides repeated colours from the compressor and
    # makes these sheets three quarters larger.
    height, width, _ = picture.shape
    unfiltered_rows = np.pad(picture.reshape(height, -1), ((0, 0), (1, 0)))
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(
        b"\x89PNG\r\n\x1a\n"
        + _chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0))
        + _chunk(b"IDAT", zlib.compress(unfiltered_rows.tobytes(), 9))
        + _chunk(b"IEND", b"")
    )
