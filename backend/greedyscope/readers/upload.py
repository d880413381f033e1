"""The files of one network, held in memory so that no reader can reach outside them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class File:
    path: str
    """Relative, with forward slashes."""
    data: bytes

    def text(self) -> str:
        """Decoded, whatever its encoding, with no byte-order mark and with "\\n" line ends."""
        try:
            text = self.data.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = self.data.decode("latin-1")
        return text.replace("\r\n", "\n").replace("\r", "\n")
