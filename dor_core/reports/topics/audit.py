"""What else could move the ranking."""

from collections.abc import Iterator

from dor_core.analysis import Analysis
from dor_core.audit.choices import Choices, choices, finished_choices
from dor_core.audit.fixes import fixes
from dor_core.audit.sources import ranges_by_source, source_titles, typical_widths
from dor_core.audit.verdict import fate, on_coherence, verdict
from dor_core.figures import audit
from dor_core.reports.sections import Block, Bullets, Note, Section, Table, Topic
from dor_core.reports.sheets import Sheet, prose
from dor_core.wording import counted

_NOT_REFITTED = (
    "The ranking was not refitted under other normalisations, gap fills and models for this document. To include that, "
    "tick “With the full audit” on the Report page, or use --audit."
)


def _refits(analysis: Analysis) -> Choices | None:
    """A formula has nothing to fit, so its variants are quick. Others are reported only if they were asked for."""
    return choices(analysis) if analysis.study.formula else finished_choices(analysis)


def _report(analysis: Analysis) -> Iterator[Section]:
    tried = _refits(analysis)
    notes = [] if tried else [Note(_NOT_REFITTED)]
    yield Section("Audit: what else could move the ranking?", [Bullets(verdict(analysis, tried)), *notes])
    worth = [fix.text for fix in fixes(analysis)]
    details: list[Block] = [Bullets(worth, "Worth checking")] if worth else []
    details.append(Bullets(on_coherence(analysis), "How the indicators hang together"))
    if len(pillars := audit.pillars_table(analysis)):
        details.append(Table(pillars.round(2).reset_index()))
    details += [audit.correlations(analysis), audit.weight_and_influence(analysis)]
    if tried:
        details.append(Bullets([f"“{claim.text}” {fate(claim, tried)}." for claim in tried.claims], "Headline claims"))
        details += [audit.choice_effects(analysis, tried), audit.ranges_over_choices(analysis, tried)]
        titles = source_titles(analysis.study)
        widths = [f"{titles[source]}: {counted(width, 'place')}" for source, width in typical_widths(analysis).items()]
        details.append(Bullets(widths, f"The typical {analysis.study.noun[0]}'s range of ranks, by source of doubt"))
    if tried and tried.failed:
        details.append(Bullets([f"{label}: {why}" for label, why in tried.failed.items()], "Could not run"))
    yield Section("The audit in detail", details, appendix=True)


def _sheets(analysis: Analysis) -> Iterator[Sheet]:
    yield Sheet(
        "Audit, indicators", "How each part goes with its pillar and the whole.", audit.criteria_table(analysis)
    )
    yield Sheet("Audit, pillars", "Whether the parts of each pillar measure one thing.", audit.pillars_table(analysis))
    if (tried := _refits(analysis)) is None:
        return
    effects, ranges = audit.choice_effects(analysis, tried), audit.ranges_over_choices(analysis, tried)
    yield Sheet("Audit, choices", "How far the ranks move when one choice is changed.", effects.table)
    yield Sheet("Audit, ranks", "The ranks under each variant.", ranges.table)
    if tried.failed:
        yield prose("Audit, not run", "The variants that could not run.", [*tried.failed.items()], "Variant", "Reason")
    sources = ranges.table[["Rank"]].copy()
    for source, ends in ranges_by_source(analysis).items():
        title = source_titles(analysis.study)[source]
        sources[[f"{title}: from", f"{title}: to"]] = ends
    yield Sheet("Audit, sources of doubt", "The ranks that each source allows, with the others held still.", sources)


def _slides(analysis: Analysis) -> Iterator[Section]:
    if tried := _refits(analysis):
        headline, *rest = verdict(analysis, tried)
        yield Section(headline.rstrip("."), [Bullets(rest[:5])])


TOPIC = Topic(report=_report, sheets=_sheets, slides=_slides)
