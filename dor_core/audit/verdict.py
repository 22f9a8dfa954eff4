"""The audit in a few plain sentences."""

import pandas as pd

from dor_core.analysis import Analysis
from dor_core.audit.chance import beyond_chance
from dor_core.audit.choices import Choices, Claim
from dor_core.audit.coherence import RELIABLE, coherence
from dor_core.audit.sizes import size_columns
from dor_core.audit.variants import METHODS
from dor_core.findings.scope import on
from dor_core.formula import formula_index
from dor_core.study import Study
from dor_core.wording import capital, counted, listed

_FIRM, _FAIRLY_FIRM = 0.1, 0.25
"""The median unit's range over the methods, as a share of the table."""
_FEW_UNITS = 40
_BEYOND_NOISE = 1.5


def subject(analysis: Analysis) -> str:
    whose = "the formula's ranking" if analysis.study.formula else "the ranking"
    return whose + on(analysis, None)


def verdict(analysis: Analysis, tried: Choices | None) -> list[str]:
    """Without `tried`, it holds what is known before any refit."""
    study = analysis.study
    checks = formula_index(study, analysis.prepared).checks if study.formula else ()
    return [*(on_choices(analysis, tried) if tried else []), *(check.text for check in checks), _in_short(analysis)]


def on_choices(analysis: Analysis, tried: Choices) -> list[str]:
    study, units, methods = analysis.study, tried.units, tried.variants[tried.variants["choice"].isin(list(METHODS))]
    lines = ["No other method could be tried."]
    if len(methods):
        width = int((units["method_to"] - units["method_from"]).quantile(0.5, "higher"))
        share = width / len(units)
        grade = "holds up well" if share <= _FIRM else "shifts somewhat" if share <= _FAIRLY_FIRM else "shifts a lot"
        moves = f"ranges over {width + 1:,} of the {len(units):,} places" if width else "keeps its rank"
        label, most = methods.index[0], methods.iloc[0]
        lines = [
            f"{capital(subject(analysis))} {grade} under {counted(len(methods), 'other method')}: the typical "
            f"{study.noun[0]} {moves}."
        ]
        if 0 < most["mean_change"] <= _BEYOND_NOISE * tried.noise:
            lines.append("No method moves the ranks clearly more than drawing again does.")
        elif most["largest_change"]:
            lines.append(
                f"Of these, what matters most is {METHODS[most['choice']]}: “{label}” moves a {study.noun[0]} "
                f"{most['mean_change']:.1f} places on average, and {most['moved_most']} by {most['largest_change']:,}."
            )
    lines += [f"“{claim.text}” {fate(claim, tried)}." for claim in tried.claims[:1]]
    if tried.failed:
        lines.append(f"{counted(len(tried.failed), 'variant')} could not run: {listed(tried.failed, 3)}.")
    return lines


def fate(claim: Claim, tried: Choices) -> str:
    count = len(tried.variants)
    if claim.too_close:
        return "is too close to call, even with nothing changed"
    if not claim.broken_by:
        return f"survives all {count:,} variants that ran"
    survives = f"survives {count - len(claim.broken_by):,} of {count:,} variants"
    return survives + ", and fails only where something is left out" * claim.holds_under_methods


def _in_short(analysis: Analysis) -> str:
    found, count = coherence(analysis), len(analysis.study.criteria.leaves)
    faults = {
        "pull{} against {} pillar": len(found.opposed),
        "hardly show{} in the whole": len(found.silent),
        "repeat{} another": found.doubled["second"].nunique(),
        "mostly measure{} size": len(found.sized),
    }
    parts = [f"{n:,} {text.format(*(('s', 'its') if n == 1 else ('', 'their')))}" for text, n in faults.items() if n]
    if parts:
        return f"Of {counted(count, 'indicator')}, {listed(parts)}."
    units = counted(len(analysis.overall.units), *analysis.study.noun)
    return f"These {units} show no indicator that pulls against its pillar, counts for nothing or repeats another."


def on_coherence(analysis: Analysis) -> list[str]:
    """Every finding about the indicators and the pillars, and what the data is too thin to show."""
    study, found = analysis.study, coherence(analysis)
    lines = list(found.opposed["text"])
    if found.silent:
        lines.append(
            f"Silent, since the whole hardly follows them or runs against them: {_titles(study, found.silent)}."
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
