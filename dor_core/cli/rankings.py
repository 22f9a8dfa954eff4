"""The text that `dor run` prints: the rankings, and what they rest on."""

from collections.abc import Iterator
from textwrap import fill

import pandas as pd

from dor_core.analysis import Analysis, NodeAnalysis
from dor_core.analysis.export import bound_notices
from dor_core.cli import years
from dor_core.doubt import has_doubt, proviso
from dor_core.elicitation import Scoring
from dor_core.findings import panel
from dor_core.findings.scope import judgements_of, terms
from dor_core.formula import FormulaIndex, formula_index
from dor_core.notices import Notice
from dor_core.schema import printable
from dor_core.study import Study

_WIDTH = 100


def readable(
    analysis: Analysis, seconds: float | None, units: list[str], since: str | None, by: str | None
) -> tuple[str, list[Notice]]:
    """With `seconds`, each table has the proved best and worst ranks."""
    study = analysis.study
    parts, notices = [printable(study.title)] if study.title else [], list(analysis.warnings)
    year = f", {study.period_in_view}" if study.period_in_view else ""
    for name, node in analysis.items():
        chosen = node.among(units) if units else node
        extremes = None if seconds is None else chosen.extreme_ranks(seconds=seconds)
        lines = [study.criteria.find(name).title + year, *_table(chosen, extremes, study.noun[0])]
        if extremes is not None:
            notices += bound_notices(name, extremes)
            lines.append(_on_proofs(analysis, name))
        parts += ["\n".join(map(printable, lines)), *years.readable(analysis, name, since, by)]
    if analysis.panel:
        lines = [panel.who_counts(analysis), *(finding.text for finding in panel.summary(analysis))]
        parts.append("\n".join(map(printable, lines)))
    if study.formula:
        index = formula_index(study, analysis.prepared)
        parts.append("\n".join(map(printable, _by_formula(analysis, index, units, year))))
        notices += index.warnings
    return "\n\n".join([*parts, fill(" ".join(_basis(analysis)), _WIDTH, break_on_hyphens=False)]), notices


def _table(node: NodeAnalysis, extremes: pd.DataFrame | None, noun: str) -> Iterator[str]:
    width = max(len(printable(name)) for name in (noun, *node.units))
    heading = f"Rank  {noun.capitalize():{width}}  {'Value':>9}  {'Likely ranks':>12}  Expected rank"
    yield heading + "    Best   Worst" * (extremes is not None)
    for unit, rank, value, expected, first, last in node.ranking.itertuples():
        line = f"{rank:4}  {printable(unit):{width}}  {value:#9.4g}  {_range(first, last):>12}  {expected:13.1f}"
        if extremes is not None:
            best, worst, best_is_exact, worst_is_exact = extremes.loc[unit]
            ends = f"{'' if best_is_exact else '≥'}{best}", f"{'' if worst_is_exact else '≤'}{worst}"
            line += "".join(end.rjust(8) for end in ends)
        yield line


def _range(first: int, last: int) -> str:
    return f"{first}" if first == last else f"{first} to {last}"


def _on_proofs(analysis: Analysis, node: str) -> str:
    said, resting = terms(analysis.study), proviso(analysis.prepared, node, study=analysis.study)
    return (
        f"Best and worst are proved over every {said.any_weighting}{said.regardless}{said.proviso}. {resting}".strip()
    )


def _by_formula(analysis: Analysis, index: FormulaIndex, units: list[str], year: str) -> Iterator[str]:
    root, likely, noun = analysis.overall.name, analysis.overall.ranking, analysis.study.noun[0]
    ranks = index.ranks[root].dropna().astype(int).sort_values(kind="stable")
    drawn, classes = index.likely_ranks, index.classes(root)
    width = max(len(printable(name)) for name in (noun, *likely.index))
    yield f"By the formula{year} (* lies outside the likely ranks)"
    heading = f"Rank  {noun.capitalize():{width}}  {'Value':>9}  {'Likely ranks':>12}  "
    yield (heading + "  Given data doubt" * (drawn is not None) + "  Class" * (classes is not None)).rstrip()
    for unit, rank in ranks[ranks.index.isin(units or ranks.index)].items():
        first, last = likely.at[unit, "rank_from"], likely.at[unit, "rank_to"]
        line = f"{rank:4}  {printable(unit):{width}}  {index.values.at[unit, root]:9.6g}  {_range(first, last):>12}"
        line += "  " if first <= rank <= last else " *"
        line += "" if drawn is None else f"{_range(*drawn.loc[unit]):>18}"
        yield (line if classes is None else f"{line}  {classes[unit]}").rstrip()
    yield from (check.text for check in index.checks if check.matches)


def _basis(analysis: Analysis) -> Iterator[str]:
    study, fit, convergence = analysis.study, analysis.fit, analysis.convergence
    yield f"Likely ranks hold in at least 95% of the draws. {_what_is_drawn(study)}"
    if study.panel:
        yield "The draws of all people are mixed by their weights."
    if study.data_doubt and has_doubt(analysis.prepared):
        yield "Each draw has its own guess at any filled value or stated error."
    if study.inference == "fallible" and fit.slip is not None:
        yield f"The judge's typical slip is about {fit.slip:.2f} of the spread of the values (a standard deviation)."
    elif study.inference == "literal" and (study.judgements or study.panel):
        yield f"Fit error {fit.error:.4g}, tolerance {fit.tolerance:g}."
    yield (
        f"{convergence.samples:,} draws with seed {study.seed}; a share has a standard error of at most "
        f"{convergence.monte_carlo_error:.1%}."
    )


def _what_is_drawn(study: Study) -> str:
    judgements = judgements_of(study)
    if study.inference == "fallible":
        if not judgements:
            return "There are no judgements, so each pillar splits its weight at random among its parts."
        return "The judgements are read as estimates: a weighting is drawn as often as they make it plausible."
    if not judgements:
        return "There are no judgements, so the draws are uniform over all weightings."
    if not any(isinstance(entry, Scoring) for entry in judgements):
        return "The judgements are taken as exactly right, and the draws are uniform over the weightings that fit."
    return (
        "The judgements are taken as exactly right. The draws are uniform over the weights together with the worth "
        "of a card and any deviations, so the same order entered in another way can give other shares."
    )
