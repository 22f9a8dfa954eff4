"""What the user can decide about a file, and the question that is asked when the file cannot decide it."""

from collections.abc import Mapping
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field, NonNegativeInt, PositiveInt

from dor_core.errors import DorError

Layout = Literal["wide", "long", "units_as_columns"]
DecimalMark = Literal[".", ","]
LATEST, ALL = "latest", "all"


class ReadOptions(BaseModel):
    """Overrides for the reader's guesses; what is left out is guessed. Rows count from 1, as in a spreadsheet."""

    model_config = ConfigDict(frozen=True, extra="forbid", coerce_numbers_to_str=True)

    sheet: str | None = None
    period: str | None = Field(None, description="A period, 'all', or 'latest' for each unit's latest value.")
    keep_periods: bool = Field(False, description="Keep the other periods too, if there are any and they fit.")
    where: dict[str, str | tuple[str, ...]] = Field({}, description="The value or values to keep, by column.")
    encoding: str | None = None
    separator: str | None = Field(None, min_length=1, max_length=1, pattern=r'[^"\r\n]')
    decimal: DecimalMark | None = None
    missing: tuple[str, ...] = Field((), description="Further markers of a missing value, such as '-999'.")
    header_rows: tuple[PositiveInt, ...] | None = Field(None, description="Empty for a table without a header.")
    last_row: NonNegativeInt | None = None
    layout: Layout | None = None
    unit_column: str | None = Field(None, description="The column that names the units.")
    code_column: str | None = Field(None, description="The column of the units' codes; '' for none.")
    period_column: str | None = Field(None, description="The column of periods; '' for none.")
    value_column: str | None = Field(None, description="The column of values in a long table.")
    text_columns: tuple[str, ...] = Field((), description="Columns of numbers to read as labels.")
    number_columns: tuple[str, ...] = Field((), description="Columns to read as indicators whatever they look like.")
    ratings: dict[str, tuple[str, ...]] = Field({}, description="By column of words, the words from worst to best.")
    include: tuple[str, ...] = Field((), description="Rows to keep although they would be set aside.")
    exclude: tuple[str, ...] = Field((), description="Rows to set aside.")
    duplicates: Literal["first", "last", "missing"] | None = Field(None, description="What conflicting rows give.")


class AmbiguityError(DorError):
    """The file can be read in several ways. Set the field `option` of `ReadOptions` to one of `answers`.

    `labels` holds a plain description of each answer.
    """

    def __init__(self, question: str, option: str, labels: Mapping[str, str]) -> None:
        self.question = question
        self.option = option
        self.labels = dict(labels)
        self.answers = list(labels)
        flag = "--" + option.replace("_", "-")
        ways = (f"{flag} '{answer}'" + (f" ({label})" if label != answer else "") for answer, label in labels.items())
        super().__init__(f"{question} Say which with {' or '.join(ways)}.")

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.question, self.option, self.labels)
