"""Small pieces of English that messages share."""

from collections.abc import Iterable


def listed(names: Iterable[str], most: int = 6) -> str:
    """'a, b and c', cut short with a count past `most` names."""
    items = list(names)
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1:,} others"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def quoted(names: Iterable[str], most: int = 6) -> str:
    """The first few names in quotes, and a count of the rest."""
    names = list(names)
    shown = ", ".join(f"'{name if len(name) <= 70 else name[:69] + '…'}'" for name in names[:most])
    return shown + (f" and {len(names) - most:,} more" if len(names) > most else "")
