"""The audit in a few plain sentences."""

from collections.abc import Iterator

import pandas as pd

from dor_core.analysis import Analysis
from dor_core.audit.chance import beyond_chance
from dor_core.audit.choices import Choices, Claim
from dor_core.audit.coherence import RELIABLE, coherence
from dor_core.audit.sizes import size_columns
from dor_core.audit.sources import source_titles, typical_width, typical_widths
from dor_core.audit.variants import METHODS
from dor_core.findings.scope import judgements_of, on
from dor_core.formula import formula_index
from dor_core.notices import Notice
from dor_core.study import Study
from dor_core.wording import capital, counted, listed

_FIRM, _FAIRLY_FIRM = 0.1, 0.25
"""The median unit's range over the methods, as a share of the table."""
_FEW_UNITS, _SPELT_OUT = 40, 3
_BEYOND_NOISE = 1.5


def subject(analysis: Analysis) -> str:
    whose = "the formula's ranking" if analysis.study.formula else "the ranking"
    return whose + on(analysis, None)


def verdict(analysis: Analysis, tried: Choices | None) -> list[str]:
    """Without `tried`, it holds what is known before any refit."""
    return [*(on_choices(analysis, tried) if tried else []), *_on_formula(analysis), _in_short(analysis)]


def notices(analysis: Analysis) -> tuple[Notice, ...]:
    """The warnings of the result, and of the formula if that is what is examined."""
    study = analysis.study
    return (*analysis.warnings, *(formula_index(study, analysis.prepared).warnings if study.formula else ()))


def on_choices(analysis: Analysis, tried: Choices) -> list[str]:
    lines = list(_on_methods(analysis, tried))
    lines += [f"“{claim.text}” {fate(claim, tried)}." for claim in tried.claims[:1]]
    lines += _on_sources(analysis)
    if tried.failed:
        lines.append(f"{counted(len(tried.failed), 'variant')} could not run: {listed(tried.failed, 3)}.")
    return lines


def _on_methods(analysis: Analysis, tried: Choices) -> Iterator[str]:
    noun, units, methods = analysis.study.noun[0], tried.units, tried.methods
    if methods.empty:
        yield "No other method could be tried."
        return
    width = typical_width(units["method_from"], units["method_to"])
    share = (width - 1) / len(units)
    grade = "holds up well" if share <= _FIRM else "shifts somewhat" if share <= _FAIRLY_FIRM else "shifts a lot"
    moves = f"ranges over {width:,} of the {len(units):,} places" if width > 1 else "keeps its rank"
    count = counted(len(methods), "other method")
    yield f"{capital(subject(analysis))} {grade} under {count}: the typical {noun} {moves}."
    label, most = methods.index[0], methods.iloc[0]
    if 0 < most["mean_change"] <= _BEYOND_NOISE * tried.noise:
        yield "No method moves the ranks clearly more than drawing again does."
    elif most["largest_change"]:
        yield (
            f"Of the methods, {METHODS[most['choice']]} matters most: “{label}” moves ranks by "
            f"{most['mean_change']:.1f} on average, and {most['moved_most']} by {most['largest_change']:,}."
        )


def _on_sources(analysis: Analysis) -> Iterator[str]:
    """Without it, a ranking that holds under other methods would seem to be sure."""
    (widest, width), *_ = typical_widths(analysis).items()
    if widest != "method" and width > 1:
        origin, noun = source_titles(analysis.study)[widest].lower(), analysis.study.noun[0]
        yield f"The widest doubt comes from {origin}: {width:,} places for the typical {noun}."


def _on_formula(analysis: Analysis) -> Iterator[str]:
    study = analysis.study
    if study.formula is None:
        return
    index = formula_index(study, analysis.prepared)
    if index.checks:
        yield " ".join(check.text for check in index.checks)
    if judgements_of(study):
        ranks = index.ranks[study.criteria.name].dropna()
        likely = analysis.overall.ranking.loc[ranks.index]
        outside = int((~ranks.between(likely["rank_from"], likely["rank_to"])).sum())
        yield (
            f"The formula ranks {outside or 'none'} of the {counted(len(ranks), *study.noun)} outside the likely ranks "
            "that the judgements give."
        )


def fate(claim: Claim, tried: Choices) -> str:
    """To follow the claim's text."""
    if claim.too_close:
        return "is too close to call, even with nothing changed"
    methods = tried.methods.index
    kinds = (
        (methods, "under {}", "other method"),
        (tried.variants.index.difference(methods), "in {} without one indicator or pillar", "run"),
    )
    parts = []
    for labels, frame, noun in kinds:
        if len(labels):
            held = int((~labels.isin(claim.broken_by)).sum())
            share = "all " * (held > 1) if held == len(labels) else f"{held or 'none'} of "
            parts.append(frame.format(share + counted(len(labels), noun)))
    return f"holds {', and '.join(parts)}" if parts else "could not be tested"


def _in_short(analysis: Analysis) -> str:
    found, count = coherence(analysis), len(analysis.study.criteria.leaves)
    faults = (
        (len(found.opposed), "pulls against its pillar", "pull against their pillar"),
        (len(found.silent), "hardly shows in the whole", "hardly show in the whole"),
        (found.doubled["second"].nunique(), "repeats another", "repeat another"),
        (len(found.sized), "mostly measures size", "mostly measure size"),
    )
    if parts := [counted(number, one, many) for number, one, many in faults if number]:
        return f"Of {counted(count, 'indicator')}, {listed(parts)}."
    units = counted(len(analysis.overall.units), *analysis.study.noun)
    return f"These {units} show no indicator that pulls against its pillar, counts for nothing or repeats another."


def on_coherence(analysis: Analysis) -> list[str]:
    """Every finding about the indicators and the pillars, and what the data is too thin to show."""
    study, found = analysis.study, coherence(analysis)
    lines = list(found.opposed["text"])
    if len(lines) > _SPELT_OUT:
        lines = [f"These pull against their pillars, so check their directions: {_titles(study, found.opposed.index)}."]
    if found.silent:
        lines.append(
            f"The whole hardly follows, or runs against, these silent indicators: {_titles(study, found.silent)}."
        )
    if len(found.doubled):
        pairs = (_titles(study, pair) for pair in found.doubled[["first", "second"]].to_numpy())
        lines.append(f"Doubled, since each pair moves as one: {'; '.join(pairs)}.")
    if len(found.sized):
        lines.append(f"Mostly measures of size: {_titles(study, found.sized.index)}.")
    elif not size_columns(study):
        lines.append("The data has no population, area or GDP, so measures of mere size cannot be told apart.")
    if len(loose := found.pillars.index[found.pillars["alpha"] < RELIABLE]):
        lines.append(
            f"The parts of {_titles(study, loose)} do not clearly measure one thing (Cronbach's alpha under "
            f"{RELIABLE}), so their weights matter more."
        )
    if (units := len(analysis.overall.units)) < _FEW_UNITS:
        lines.append(
            f"With {counted(units, *study.noun)}, chance alone gives correlations of up to "
            f"{float(beyond_chance(units, 4)):.2f} either way. Only faults beyond chance are named, so "
            "others may be hidden."
        )
    return lines


def _titles(study: Study, names: pd.Index | tuple[str, ...]) -> str:
    return listed((study.criteria.find(name).title for name in names), 8)
