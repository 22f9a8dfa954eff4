"""The tree of criteria: pillars inside, indicators at the leaves."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, StrictBool, model_validator

from dor_core.errors import DorError, suggest
from dor_core.schema import Frozen, Name, Number

Normalization = Literal["six_sigma", "min_max", "goalposts", "percentile_rank", "none"]
_Count = Annotated[int, Field(strict=True, ge=0)]
# A target is a band without width.
_Band = Annotated[tuple[Number, Number], BeforeValidator(lambda x: (x, x) if isinstance(x, int | float) else x)]
_PREPARATION = (
    "levels",
    "denominator",
    "per",
    "fill",
    "winsorize",
    "best",
    "log",
    "normalization",
    "goalposts",
    "error",
)


class Fill(Frozen):
    """What stands in for a missing value. `group` names one of the data's `groups`."""

    method: Literal["mean", "median", "group_mean"]
    group: Name | None = None

    @model_validator(mode="after")
    def _check_group(self) -> Self:
        if (self.method == "group_mean") != (self.group is not None):
            raise DorError("'group_mean' needs a 'group', and no other method takes one. Give both or neither.")
        return self


class StatedError(Frozen):
    """How far a published value may be off: by a `column` in the same units, or by a `percent` of the value."""

    column: Name | None = None
    percent: Annotated[Number, Field(gt=0, le=100)] | None = None
    kind: Literal["standard_error", "margin_90", "margin_95"] = "standard_error"

    @model_validator(mode="after")
    def _check_source(self) -> Self:
        if (self.column is None) == (self.percent is None):
            raise DorError("A stated error needs either a 'column' or a 'percent'. Give one of them.")
        return self


class Criterion(Frozen):
    """An inner node has `children`. A leaf has the `name` of a column, and may be shown under a `label`.

    A leaf also records how its column is prepared. The keys stand in the order in which they are applied.
    """

    name: Name
    children: tuple["Criterion", ...] | None = None
    better: Literal["higher", "lower"] | None = None
    label: Name | None = None
    unit: Name | None = None
    """The unit of measure, after any denominator."""
    year: Name | None = None
    levels: tuple[Name, ...] | None = None
    """For a rating, the words that 1, 2, 3… stand for."""
    denominator: Name | None = None
    per: Annotated[Number, Field(gt=0)] | None = None
    fill: Fill | None = None
    winsorize: tuple[_Count, _Count] | None = None
    """How many of the lowest and of the highest values are pulled in to the next one."""
    best: _Band | None = None
    """The target, or the band, in real units. In place of a direction, the nearer to it the better."""
    log: StrictBool | None = None
    normalization: Normalization | None = None
    goalposts: tuple[Number, Number] | None = None
    """The low and the high end in real units. They imply the normalisation of that name."""
    error: StatedError | None = None

    @model_validator(mode="after")
    def _check_kind(self) -> Self:
        if self.children == ():
            raise DorError(f"'{self.name}' has no children. Put an indicator under it, or remove it.")
        if self.children and self.better:
            raise DorError(f"'{self.name}' is a group, so it has no direction. Set 'better' on its indicators.")
        for key in _PREPARATION if self.children else ():
            if getattr(self, key) is not None:
                raise DorError(f"'{self.name}' is a group, so it has no '{key}'. Set that on its indicators.")
        return self

    @model_validator(mode="after")
    def _check_preparation(self) -> Self:
        if self.per and not self.denominator:
            raise DorError(f"'{self.title}' has 'per' but no 'denominator'. Name the column to divide by.")
        if self.denominator == self.name:
            raise DorError(f"'{self.title}' is divided by itself. Choose another column.")
        if self.goalposts and self.goalposts[0] >= self.goalposts[1]:
            raise DorError(f"The goalposts of '{self.title}' must run from a lower number to a higher one.")
        if self.goalposts and self.normalization not in (None, "goalposts"):
            raise DorError(f"'{self.title}' has goalposts, which '{self.normalization}' does not use. Remove one.")
        return self

    @model_validator(mode="after")
    def _check_best(self) -> Self:
        if self.best is None:
            return self
        low, high = self.best
        if low > high:
            raise DorError(f"The best band of '{self.title}' must run from a lower number to a higher one.")
        if self.better or self.log:
            other = "a direction" if self.better else "a logarithm"
            raise DorError(f"'{self.title}' is best at a target, so it cannot also have {other}. Remove one.")
        if self.goalposts and not self.goalposts[0] < low <= high < self.goalposts[1]:
            raise DorError(f"The goalposts of '{self.title}' both score 0. Put one on either side of its target.")
        return self

    @property
    def direction(self) -> str:
        """What is better: 'higher', 'lower', 'nearer to 50' or 'nearer to 40–60'."""
        if self.best is None:
            return self.better or "higher"
        low, high = (f"{end:,.12g}" for end in self.best)
        joint = " to " if self.best[0] < 0 else "–"
        return f"nearer to {low}" if low == high else f"nearer to {low}{joint}{high}"

    @property
    def title(self) -> str:
        return self.label or self.name

    @property
    def depth(self) -> int:
        return 1 + max((child.depth for child in self.children or ()), default=0)

    def walk(self) -> Iterator["Criterion"]:
        """This node and all below it, parents first."""
        yield self
        for child in self.children or ():
            yield from child.walk()

    @property
    def leaves(self) -> tuple["Criterion", ...]:
        return tuple(node for node in self.walk() if not node.children)

    @property
    def inner_nodes(self) -> tuple["Criterion", ...]:
        return tuple(node for node in self.walk() if node.children)

    def find(self, name: str) -> "Criterion":
        for node in self.walk():
            if node.name == name:
                return node
        raise DorError(f"'{name}' is not under '{self.name}'. {suggest(name, (node.name for node in self.walk()))}")

    def paths(self) -> dict[str, tuple[str, ...]]:
        """For each node below this one, the pillars between the two, outermost first."""
        found: dict[str, tuple[str, ...]] = {}
        for child in self.children or ():
            found[child.name] = ()
            found |= {name: (child.name, *path) for name, path in child.paths().items()}
        return found
