"""The bytes of a certificate: frames and numbers."""

import zlib
from mmap import mmap

INF = 2**62 - 1
LATEST_VERSION = 2


class Reject(Exception):
    """The certificate does not prove its claim."""


class LaterVersion(Exception):
    """The certificate is newer than this checker."""


def need(condition: object, reason: str) -> None:
    if not condition:
        raise Reject(reason)


def finite(n: int) -> int:
    """Keep a number from passing for infinite."""
    need(n < INF, "a number overflows")
    return n


def signed_bytes(*numbers: int) -> bytes:
    out = bytearray()
    for n in numbers:
        n = 2 * n if n >= 0 else -2 * n - 1
        while n > 127:
            out.append(n & 127 | 128)
            n >>= 7
        out.append(n)
    return bytes(out)


class Reader:
    """The content of one frame."""

    def __init__(self, data: bytes, at: int = 0) -> None:
        self.data, self.at = data, at

    def number(self) -> int:
        n = 0
        for shift in range(0, 63, 7):
            need(self.at < len(self.data), "a frame ends too early")
            byte = self.data[self.at]
            self.at += 1
            n |= (byte & 127) << shift
            if byte < 128:
                return n
        raise Reject("a number has more than 9 bytes")

    def signed(self) -> int:
        n = self.number()
        return ~(n >> 1) if n & 1 else n >> 1

    def below(self, limit: int, what: str) -> int:
        n = self.number()
        need(n < limit, f"{what} {n} is out of range")
        return n

    def finish(self) -> None:
        need(self.at == len(self.data), "a frame goes on after its end")


class Frames:
    """A certificate, frame by frame."""

    def __init__(self, file: bytes | mmap) -> None:
        need(len(file) >= 12 and file[:11] == b"SIDINGPROOF" and file[11], "it does not begin like a certificate")
        self.file, self.version, self.at = file, file[11], 12
        if self.version > LATEST_VERSION:
            raise LaterVersion(f"it has version {self.version}, and this checker reads up to version {LATEST_VERSION}")

    def skip(self) -> int:
        """Pass over a frame, and return where its data begins."""
        start = self.at + 8
        self.at = start + int.from_bytes(self.file[self.at : start], "little")
        need(self.at <= len(self.file), "it ends too early")
        return start

    def count(self) -> int:
        """Pass over the remaining frames."""
        count = 0
        while self.at < len(self.file):
            self.skip()
            count += 1
        return count

    def next(self, allowance: int) -> bytes:
        start = self.skip()
        size = self.at - start
        limit, member = 256 * size + allowance, zlib.decompressobj(31)
        try:
            data = member.decompress(self.file[start : self.at], limit + 1)
        except zlib.error as error:
            raise Reject(f"it is damaged: {error}") from error
        need(len(data) <= limit, "a frame unpacks to too much")
        need(member.eof and not member.unused_data, "a frame is not exactly one gzip member")
        return data

    def finish(self) -> None:
        need(self.at == len(self.file), "it goes on after the last frame")
