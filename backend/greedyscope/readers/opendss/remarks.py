"""Notes that may apply to thousands of elements, each said once."""

from greedyscope.words import listing


class Remarks:
    def __init__(self) -> None:
        self._names: dict[str, dict[str, None]] = {}

    def add(self, sentence: str, name: str) -> None:
        """The names given with one sentence replace its "{}"."""
        self._names.setdefault(sentence, {})[name[:200]] = None

    def sentences(self) -> list[str]:
        return [
            sentence.replace("{}", listing(list(names), most=5))
            for sentence, names in self._names.items()
        ]
