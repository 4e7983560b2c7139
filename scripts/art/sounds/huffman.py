"""Bits and Huffman codes as Vorbis packs them. Bits are text, in the order that they are read."""

import heapq
from collections import Counter


def to_bits(value: int, width: int) -> str:
    return f"{value:0{width}b}"[::-1]


def to_bytes(bits: str) -> bytes:
    return int(bits[::-1], 2).to_bytes((len(bits) + 7) // 8, "little")


class Reader:
    def __init__(self, packet: bytes) -> None:
        self.bits = to_bits(int.from_bytes(packet, "little"), 8 * len(packet))
        self.at = 0

    def take(self, width: int) -> str:
        self.at += width
        if self.at > len(self.bits):
            raise EOFError("a Vorbis packet ends too soon")
        return self.bits[self.at - width : self.at]

    def number(self, width: int) -> int:
        return int(self.take(width)[::-1] or "0", 2)


def codewords(lengths: dict[int, int]) -> dict[int, str]:
    """Gives each entry in turn the lowest free codeword of its length."""
    free = [""]
    words = {}
    for entry, length in sorted(lengths.items()):
        stem = min(word for word in free if len(word) <= length)
        free.remove(stem)
        free += [stem + "0" * zeros + "1" for zeros in range(length - len(stem))]
        words[entry] = stem.ljust(length, "0")
    return words


def best_lengths(counts: Counter[int]) -> dict[int, int]:
    """The length of each entry's codeword in the shortest code for these counts."""
    # Decoders disagree about codes of fewer than two words.
    if len(counts) < 2:
        counts = counts + Counter((0, 1))
    lengths: Counter[int] = Counter()
    trees = sorted((count, [entry]) for entry, count in counts.items())
    while len(trees) > 1:
        (count, entries), (other_count, others) = heapq.heappop(trees), heapq.heappop(trees)
        lengths.update(entries + others)
        heapq.heappush(trees, (count + other_count, entries + others))
    return lengths
