"""What it would take to reach a rank or a class, as a chart and in words."""

import math
from collections.abc import Mapping
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

import pandas as pd
import plotly.graph_objects as go

from dor_core.figures import style
from dor_core.figures.chart import Chart
from dor_core.findings.profile import FILLED
from dor_core.findings.scope import on, terms
from dor_core.whatif import Mover
from dor_core.whatif.moving import CONFIDENCE
from dor_core.wording import amount, listed, ordinal, percent

_ROWS = 12
_COLUMNS = {
    "now": "Now",
    "needed": "Needed",
    "change": "Change",
    "effort": "Change ÷ observed range",
    "outside": "Beyond the observed range",
    "limit": "Furthest value tried",
    "share": "Share on target",
}


def needed_changes(
    mover: Mover, rank: int, confidence: float = CONFIDENCE, answers: pd.DataFrame | None = None
) -> Chart:
    """The smallest change on each single indicator that reaches `rank`. Pass `answers` if they are at hand."""
    answers = mover.what_it_takes(rank, confidence) if answers is None else answers
    return _needed(mover, ("rank", "already ranks"), f"{ordinal(rank)}{' or better' * (rank > 1)}", confidence, answers)


def needed_for_class(mover: Mover, name: str, confidence: float, answers: pd.DataFrame) -> Chart:
    """As `needed_changes`, for the answers of `what_it_takes_for_class`."""
    is_best = mover.classes.place_of(name) == 0
    return _needed(
        mover, ("be", "is already"), f"in the class “{name}”{'' if is_best else ' or better'}", confidence, answers
    )


def _needed(mover: Mover, verb: tuple[str, str], goal: str, confidence: float, answers: pd.DataFrame) -> Chart:
    """`verb` leads the goal: for one that is still to be reached, and for one that is reached."""
    leaves = [mover.analysis.study.criteria.find(name) for name in answers.index]
    goal, drawn = goal + on(mover.analysis, mover.node), terms(mover.analysis.study).drawn
    shown = answers[answers.effort > 0].head(_ROWS)
    if (answers.change == 0).any():
        title = f"{mover.unit} {verb[1]} {goal} in {percent(answers.share.iloc[0])} of {drawn}"
    elif shown.empty:
        title = f"No single indicator can make {mover.unit} {verb[0]} {goal} in {percent(confidence)} of {drawn}"
    else:
        title = f"The shortest way for {mover.unit} to {verb[0]} {goal}: {leaves[0].title}, "
        title += describe_answer(mover, shown.iloc[0])
    kinds = ((False, "Within what is observed", style.BLUE), (True, "Beyond it", style.ORANGE))
    traces = [
        go.Bar(
            x=shown.effort.where(shown.outside == outside).tolist(),
            y=list(range(len(shown))),
            orientation="h",
            name=name,
            marker_color=colour,
            hovertemplate="%{x:.0%}<extra></extra>",
        )
        for outside, name, colour in kinds
    ]
    figure = style.canvas(
        traces,
        110 + 26 * len(shown),
        showlegend=True,
        barmode="overlay",
        xaxis={"title": {"text": "Size of the change"}, "tickformat": ",.0%"},
        yaxis=style.row_axis([style.row_label(leaf.title) for leaf in leaves[: len(shown)]]),
    )
    table = answers.rename(columns=_COLUMNS).assign(Unit=[leaf.unit for leaf in leaves])
    note = "100% is the distance from the worst to the best value observed. It says nothing about cost."
    note += f" Shown: the {_ROWS} smallest changes." * bool((answers.effort > 0).sum() > _ROWS)
    return Chart(title, figure, table.set_axis([leaf.title for leaf in leaves]).rename_axis("Indicator"), note)


def class_response(mover: Mover, values: Mapping[str, float]) -> str:
    """The unit's chance of each class, with these indicators at these values."""
    chances = mover.class_chances(values)
    shares = listed((f"“{name}” {percent(share)}" for name, share in chances.items() if share), len(chances))
    return f"Its chance of each class{' would be' if values else ' is'}: {shares}."


def describe_answer(mover: Mover, answer: pd.Series) -> str:
    """A row of `what_it_takes` in words, to follow the indicator's title."""
    unit = mover.analysis.study.criteria.find(answer.name).unit
    if pd.isna(answer.needed):
        end = f"even at {amount(answer.limit, unit)}"
        if mover.is_capped(answer.name, answer.limit):
            end = "even at the end of its scale"
        # Rounded down, or a near miss would read as the share that was asked for.
        share = math.floor(100 * answer.share) / 100 if 0.01 < answer.share < 0.99 else answer.share
        return f"not enough alone; {end}, {percent(share)} of {terms(mover.analysis.study).drawn} reach the target"
    needed = rounded_enough(answer.now, answer.needed)
    now = Decimal(repr(float(answer.now)))
    now = round(now, max(-int(needed.as_tuple().exponent), 3 - now.adjusted()))
    stand_in = "missing, and so estimated" if answer.name in mover.drawn else FILLED
    text = f"{'up' if answer.change > 0 else 'down'} from {now.normalize():,f}"
    text += f" ({stand_in})" * bool(mover.indicators.filled[answer.name]) + f" to {needed.normalize():,f}"
    text += f"{'' if unit.startswith('%') else ' '}{unit}" if unit else ""
    return text + ", beyond any value observed" * bool(answer.outside)


def rounded_enough(now: float, needed: float) -> Decimal:
    """`needed` to four figures, or to three of the change. It is rounded away from `now`, so that the figure which a
    reader copies still reaches the target."""
    exact = Decimal(repr(float(needed)))
    place = min(0, exact.adjusted() - 3, Decimal(needed - now).adjusted() - 2)
    # No finer than a float can tell, at either end of the change.
    place = max(place, Decimal(max(abs(now), abs(needed))).adjusted() - 15)
    return exact.quantize(Decimal(1).scaleb(place), ROUND_CEILING if needed > now else ROUND_FLOOR)
