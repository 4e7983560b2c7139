"""Fits a Vorbis stream's Huffman codes to the stream, without changing a sample.

The encoder starts every file with 3.5 KB of general codebooks, which is more than a short sound's
audio. This reads only what libvorbis writes for one channel: floor 1, residue 1 and one submap.
"""

from collections import Counter
from typing import NamedTuple

from .huffman import Reader, best_lengths, codewords, to_bits, to_bytes

SYNC = to_bits(0x564342, 24)


class Book:
    def __init__(self, header: Reader) -> None:
        header.take(len(SYNC))
        self.dimensions, self.size = header.number(16), header.number(24)
        lengths: dict[int, int] = {}
        is_ordered = header.number(1)
        if is_ordered:
            length = header.number(5)
            while (done := len(lengths)) < self.size:
                length += 1
                run = header.number((self.size - done).bit_length())
                lengths |= dict.fromkeys(range(done, done + run), length)
        else:
            is_sparse = header.number(1)
            for entry in range(self.size):
                if not is_sparse or header.number(1):
                    lengths[entry] = header.number(5) + 1
        self.entries = {word: entry for entry, word in codewords(lengths).items()}
        self.counts: Counter[int] = Counter()

        start = header.at
        self.has_vectors = header.number(4)
        if self.has_vectors:
            header.take(64)
            width = header.number(4) + 1
            header.take(1 + width * int(self.size ** (1 / self.dimensions) + 1e-6))
        self.vectors = header.bits[start : header.at]

    def refitted(self) -> tuple[str, dict[int, str]]:
        """Its header and codewords, with only the entries that were counted."""
        lengths = best_lengths(self.counts)
        dimensions, size, vectors = self.dimensions, self.size, self.vectors
        if not self.counts:
            # Books are referred to by number, so an unused one leaves a stub.
            dimensions, size = 1, 2
            vectors = to_bits(1, 4) + "0" * (64 + 4 + 1 + size) if self.has_vectors else vectors
        is_sparse = len(lengths) < size
        flag = "1" if is_sparse else ""
        listed = "".join(
            flag + to_bits(lengths[entry] - 1, 5) if entry in lengths else "0"
            for entry in range(size)
        )
        shape = to_bits(dimensions, 16) + to_bits(size, 24) + "0" + to_bits(is_sparse, 1)
        return SYNC + shape + listed + vectors, codewords(lengths)


class Packet:
    """An audio packet, taken apart into plain bits and entries of books."""

    def __init__(self, packet: bytes) -> None:
        self.reader = Reader(packet)
        self.pieces: list[str | tuple[Book, int]] = []

    def number(self, width: int) -> int:
        self.pieces.append(bits := self.reader.take(width))
        return int(bits[::-1] or "0", 2)

    def entry(self, book: Book) -> int:
        word = ""
        while word not in book.entries:
            word += self.reader.take(1)
        entry = book.entries[word]
        book.counts[entry] += 1
        self.pieces.append((book, entry))
        return entry

    def recoded(self, words: dict[Book, dict[int, str]]) -> bytes:
        return to_bytes(
            "".join(
                piece if isinstance(piece, str) else words[piece[0]][piece[1]]
                for piece in self.pieces
            )
        )


class Floor:
    """The outline of a block's spectrum."""

    def __init__(self, header: Reader, books: list[Book]) -> None:
        _expect(header.number(16), 1, "floor type")
        partitions = [header.number(4) for _ in range(header.number(5))]
        classes = []
        for _ in range(max(partitions, default=-1) + 1):
            points, bits = header.number(3) + 1, header.number(2)
            chooser = books[header.number(8)] if bits else None
            choices = [[None, *books][header.number(8)] for _ in range(1 << bits)]
            classes.append((points, chooser, choices))
        self.partitions = [classes[index] for index in partitions]
        self.height_bits = (8, 7, 7, 6)[header.number(2)]
        header.take(header.number(4) * sum(points for points, _, _ in self.partitions))

    def read(self, packet: Packet) -> None:
        packet.number(2 * self.height_bits)
        for points, chooser, choices in self.partitions:
            chosen = packet.entry(chooser) if chooser else 0
            for _ in range(points):
                chosen, choice = divmod(chosen, len(choices))
                if book := choices[choice]:
                    packet.entry(book)


class Residue:
    """The detail under the outline, refined in up to eight passes."""

    def __init__(self, header: Reader, books: list[Book]) -> None:
        _expect(header.number(16), 1, "residue type")
        self.begin, self.end = header.number(24), header.number(24)
        self.width = header.number(24) + 1
        classes = header.number(6) + 1
        self.chooser = books[header.number(8)]
        passes = [header.take(3) + header.take(5 * header.number(1)) for _ in range(classes)]
        self.classes = [
            {index: books[header.number(8)] for index, bit in enumerate(bits) if bit == "1"}
            for bits in passes
        ]

    def read(self, packet: Packet, block: int) -> None:
        chosen: list[dict[int, Book]] = []
        base = len(self.classes)
        for stage in range(8):
            for partition in range((min(self.end, block // 2) - self.begin) // self.width):
                if partition == len(chosen):
                    digits = packet.entry(self.chooser)
                    for place in reversed(range(self.chooser.dimensions)):
                        chosen.append(self.classes[digits // base**place % base])
                if book := chosen[partition].get(stage):
                    for _ in range(self.width // book.dimensions):
                        packet.entry(book)


class Mode(NamedTuple):
    is_long: int
    floor: Floor
    residue: Residue


def _expect(found: int, wanted: int, what: str) -> None:
    if found != wanted:
        raise ValueError(f"the Vorbis encoder wrote {what} {found}, and only {wanted} is handled")


def _modes(header: Reader, books: list[Book]) -> list[Mode]:
    header.take(16 * (header.number(6) + 1))
    floors = [Floor(header, books) for _ in range(header.number(6) + 1)]
    residues = [Residue(header, books) for _ in range(header.number(6) + 1)]
    mappings = []
    for _ in range(header.number(6) + 1):
        _expect(header.number(28), 0, "mapping options")
        mappings.append((floors[header.number(8)], residues[header.number(8)]))
    modes = []
    for _ in range(header.number(6) + 1):
        is_long = header.number(1)
        header.take(32)
        modes.append(Mode(is_long, *mappings[header.number(8)]))
    return modes


def refit(
    identity: bytes, setup: bytes, audio: list[bytes]
) -> tuple[bytes, list[bytes], list[int]]:
    """Returns the new setup header, the new audio packets, and the size of each one's block."""
    block_sizes = (1 << (identity[28] & 15), 1 << (identity[28] >> 4))
    header = Reader(setup)
    signature = header.take(56)
    books = [Book(header) for _ in range(header.number(8) + 1)]
    after_books = header.bits[header.at :]
    modes = _modes(header, books)

    packets = [Packet(packet) for packet in audio]
    blocks = []
    for packet in packets:
        packet.number(1)
        is_long, floor, residue = modes[packet.number((len(modes) - 1).bit_length())]
        packet.number(2 * is_long)
        blocks.append(block_sizes[is_long])
        is_audible = packet.number(1)
        if is_audible:
            floor.read(packet)
            residue.read(packet, blocks[-1])

    bits = signature + to_bits(len(books) - 1, 8)
    words = {}
    for book in books:
        book_bits, words[book] = book.refitted()
        bits += book_bits
    return to_bytes(bits + after_books), [packet.recoded(words) for packet in packets], blocks
