"""The one error a user is meant to read."""

from collections.abc import Iterable

MOST_PROBLEMS_SHOWN = 50


class InputError(ValueError):
    """Input that cannot be used. Each of `problems` names a place, a value and a remedy."""

    def __init__(self, problems: str | Iterable[str]) -> None:
        found = [problems] if isinstance(problems, str) else list(dict.fromkeys(problems))
        if len(found) > MOST_PROBLEMS_SHOWN + 1:
            rest = len(found) - MOST_PROBLEMS_SHOWN
            found = [*found[:MOST_PROBLEMS_SHOWN], f"There are {rest:,} more problems like these."]
        self.problems: tuple[str, ...] = tuple(found)
        super().__init__("\n".join(found))


class Correctable(str):
    """A message that a reading option answers. As text it ends with the flag; `bare` is for screens, which have none."""

    bare: str
    flag: str

    def __new__(cls, bare: str, flag: str = "") -> "Correctable":
        message = super().__new__(cls, f"{bare.removesuffix('.')} ({flag})." if flag else bare)
        message.bare, message.flag = bare, flag
        return message

    @classmethod
    def of(cls, message: str) -> "Correctable":
        return message if isinstance(message, cls) else cls(message)


class LoneMatrix(Correctable):
    """The message for one matrix without the other, which on a screen is only the first of two uploads."""


def quoted(value: object) -> str:
    """Quote a user's value for a message, cut short if it is long."""
    text = "".join(letter if letter.isprintable() else " " for letter in str(value)[:61])
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"
