"""The conversation between a reader and the user: its notes, its guesses, and their answers."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from pydantic import BaseModel, ConfigDict

from greedyscope.errors import InputError
from greedyscope.words import listing


class _Model(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True)


class Choice(_Model):
    value: str
    label: str


class Question(_Model):
    """Something that the user can set, by answering its `key` with text."""

    key: str
    label: str
    kind: Literal["choice", "flag", "number", "nodes"]
    """A flag is "yes" or "no". Nodes are ids with commas between them."""
    value: str
    """In force for this reading: the user's answer, or else the reader's."""
    choices: list[Choice] = []
    guessed: bool = False
    """The file does not settle the value, so the user should look before anything runs."""


class Column(_Model):
    header: str
    role: str
    """The key of the question that says what the column holds."""
    unit: str | None = None
    """The key of the question that gives its unit, where the role has one."""


class Table(_Model):
    """The first rows of a table, as the reader understood them."""

    name: str
    questions: list[str] = []
    """The keys of questions about the whole table."""
    columns: list[Column]
    rows: list[list[str]]
    row_count: int


@dataclass
class Reading:
    """Filled in as a reader works. It outlives a failure, so that the user can answer and retry."""

    answers: Mapping[str, str] = field(default_factory=dict)
    progress: Callable[[str], None] = lambda _stage: None
    """Called with a few words as each long stage begins."""
    format: str = ""
    notes: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)

    def ask(self, question: Question) -> str:
        """Record a question, and return the user's answer or else the question's own value."""
        answer = self.answers.get(question.key)
        if answer is not None:
            allowed = (
                ["yes", "no"]
                if question.kind == "flag"
                else [choice.value for choice in question.choices]
            )
            if question.kind in ("choice", "flag") and answer not in allowed:
                self.questions.append(question)
                raise InputError(
                    f'"{answer}" is no answer to "{question.key}" ({question.label}). '
                    f"Choose among {listing(allowed, most=30)}."
                )
            question = question.model_copy(update={"value": answer, "guessed": False})
        self.questions.append(question)
        return question.value

    def choose(
        self, key: str, label: str, options: Mapping[str, str], value: str, guessed: bool
    ) -> str:
        """Ask for one of `options`, which gives each value's label."""
        choices = [Choice(value=name, label=words) for name, words in options.items()]
        return self.ask(
            Question(
                key=key, label=label, kind="choice", value=value, choices=choices, guessed=guessed
            )
        )
