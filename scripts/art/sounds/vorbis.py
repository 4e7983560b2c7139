"""Writes mono Ogg Vorbis files that are small, and the same on every run."""

import io
from collections.abc import Iterator
from itertools import accumulate, pairwise
from pathlib import Path

import numpy as np
import soundfile

from . import codebooks
from .samples import Samples
from .synth import RATE

QUALITY = 0.3  # From 0 to 1.
SERIAL = 1  # The encoder picks one at random.
FIRST_PAGE, LAST_PAGE = 2, 4
PACKETS_A_PAGE = 100


def _packets(file: bytes) -> Iterator[bytes]:
    stream = io.BytesIO(file)
    packet = b""
    while header := stream.read(27):
        for size in stream.read(header[-1]):
            packet += stream.read(size)
            if size < 255:
                yield packet
                packet = b""


def _checksum(page: bytes) -> int:
    crc = 0
    for byte in page:
        crc ^= byte << 24
        for _ in range(8):
            crc = (crc << 1) ^ (0x104C11DB7 if crc >> 31 else 0)
    return crc


def _page(number: int, flags: int, samples_so_far: int, packets: list[bytes]) -> bytes:
    sizes = b"".join(b"\xff" * (len(each) // 255) + bytes([len(each) % 255]) for each in packets)
    head = b"OggS\0" + bytes([flags]) + samples_so_far.to_bytes(8, "little")
    head += SERIAL.to_bytes(4, "little") + number.to_bytes(4, "little")
    body = bytes([len(sizes)]) + sizes + b"".join(packets)
    return head + _checksum(head + bytes(4) + body).to_bytes(4, "little") + body


def _encoded(samples: Samples, quality: float) -> bytes:
    file = io.BytesIO()
    soundfile.write(file, samples, RATE, format="OGG", compression_level=1 - quality)
    return file.getvalue()


def write(path: Path, samples: Samples, quality: float = QUALITY) -> None:
    identity, comments, setup, *audio = _packets(_encoded(samples, quality))
    setup, audio, blocks = codebooks.refit(identity, setup, audio)

    ends = [0, *accumulate((before + block) // 4 for before, block in pairwise(blocks))]
    pages = [_page(0, FIRST_PAGE, 0, [identity]), _page(1, 0, 0, [comments, setup])]
    # Given all of a sound on one page, Symphonia trims the padding from its start, not its end.
    for start, end in pairwise([0, *range(2, len(audio), PACKETS_A_PAGE), len(audio)]):
        flags, so_far = (LAST_PAGE, len(samples)) if end == len(audio) else (0, ends[end - 1])
        pages.append(_page(len(pages), flags, so_far, audio[start:end]))
    path.write_bytes(b"".join(pages))


def write_loop(path: Path, samples: Samples) -> None:
    """Starts the loop where the encoder's errors at its two ends agree, or the seam would tick."""

    def jump(turned: Samples) -> float:
        error = soundfile.read(io.BytesIO(_encoded(turned, QUALITY)))[0] - turned
        return abs(error[0] - error[-1])

    write(path, min((np.roll(samples, 100 * turn) for turn in range(12)), key=jump))
