"""The base of everything that a study file holds: frozen, strict, and plain about its errors."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from dor_core.errors import DorError, suggest

Name = Annotated[str, Field(min_length=1, max_length=1000)]
Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Share = Annotated[Number, Field(ge=0, le=1)]
# People write a year with or without quotes.
Period = Annotated[Name, BeforeValidator(lambda given: str(given) if type(given) is int else given)]

_WANTED = {
    "string_type": "should be text in quotes",
    "string_unicode": "should be text without broken characters",
    "tuple_type": "should be a list",
    **dict.fromkeys(("dict_type", "model_type", "model_attributes_type"), "should be an object in braces"),
}


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        if isinstance(given, Mapping):
            for key in given:
                if key not in cls.model_fields:
                    raise DorError(f"The key '{printable(str(key))}' is unknown. {suggest(str(key), cls.model_fields)}")
        return given

    @classmethod
    def from_dict(cls, given: Mapping[str, Any]) -> Self:
        """Validate plain data. A fault raises `DorError`, with its place."""
        try:
            return cls.model_validate(given)
        except ValidationError as error:
            raise DorError(describe_fault(error)) from None

    def to_dict(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_none=True)

    def replace(self, **changes: Any) -> Self:
        """A validated copy with these keys changed."""
        return self.from_dict({**{key: getattr(self, key) for key in type(self).model_fields}, **changes})

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        # Pydantic's own copy skips validation and would carry a cached digest over to different content.
        return self.replace(**(update or {}))


def printable(text: str) -> str:
    """The text with line breaks, terminal codes and broken characters written out as escapes."""
    return "".join(ascii(sign)[1:-1] if unicodedata.category(sign) in ("Cc", "Cs") else sign for sign in text)


def first_repeat(names: Iterable[str]) -> str | None:
    seen: set[str] = set()
    for name in names:
        if name in seen:
            return name
        seen.add(name)
    return None


def describe_fault(faults: ValidationError, *within: str) -> str:
    """The first fault in plain words, with its place, which starts at the keys `within`."""
    error = faults.errors()[0]
    parts = (*within, *error["loc"])
    place = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in parts).lstrip(".")
    context, kind = error.get("ctx", {}), error["type"]
    if kind == "value_error":
        fault = str(context["error"])
    elif kind == "missing":
        fault = "This is missing. Add it."
    elif kind == "union_tag_invalid":
        fault = (
            f"'{context['tag']}' is unknown. {suggest(context['tag'], context['expected_tags'].split(chr(39))[1::2])}"
        )
    elif kind == "union_tag_not_found":
        fault = f"The key {context['discriminator']} is missing. Add it."
    elif kind == "literal_error" and isinstance(error["input"], str) and "'" in context["expected"]:
        fault = f"'{error['input']}' is unknown. {suggest(error['input'], context['expected'].split(chr(39))[1::2])}"
    elif kind == "recursion_loop":
        return "The study is nested too deeply. Flatten its tree."
    else:
        wanted = _WANTED.get(kind) or re.sub(
            "^(Input|String|Tuple|Dictionary)| after validation, not.*", "", error["msg"]
        )
        fault = f"This {wanted.strip(' .')}, but is {repr(error['input'])[:60]}."
    return f"At {place}: {fault}" if place else fault
