"""What `dor run` takes and prints about years, classes and groups of units."""

import argparse

from dor_core.analysis import Analysis
from dor_core.analysis.classes import NodeClasses
from dor_core.analysis.groups import group_scores
from dor_core.findings import classes as class_findings
from dor_core.findings.years import change_caveats, change_summary
from dor_core.schema import printable
from dor_core.wording import percent, short_span


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--since", metavar="P", help="also give the change from this year to the one in view")
    parser.add_argument("--by", metavar="GROUP", help="also score these groups of units, such as continents")


def readable(analysis: Analysis, node: str, since: str | None, by: str | None) -> list[str]:
    """The paragraphs that follow a node's ranking."""
    results, paragraphs = analysis[node], []
    if since:
        change = results.years.change(since)
        paragraphs.append([finding.text for finding in change_summary(analysis, change)])
        paragraphs.append(change_caveats(analysis, change))
    if results.classes:
        paragraphs.append(_classes(analysis, results.classes, since))
    if by:
        scores = group_scores(analysis, by, node)
        rows = [
            f"{row.rank:4}  {row.Index}: {row.value:#.4g}, likely rank {short_span(row.rank_from, row.rank_to)}"
            for row in scores.table.itertuples()
        ]
        weighted = f", weighted by {analysis.study.group_weight}" if analysis.study.group_weight else ""
        paragraphs.append([f"By {by}{weighted}", *rows, *scores.notes])
    return ["\n".join(map(printable, lines)) for lines in paragraphs]


def _classes(analysis: Analysis, classes: NodeClasses, since: str | None) -> list[str]:
    table, possible = classes.table(), class_findings.possible_span(classes)
    width, class_width = max(map(len, table.index)), max(map(len, classes.names))
    findings = class_findings.class_summary(analysis, classes)
    lines = [class_findings.describe_rule(classes), *(found.text for found in findings if found.kind != "members")]
    for unit, row in table.iterrows():
        mark = "*" if row.borderline else " "
        own = f"{row['class']:{class_width}}  {percent(row.chance):>13}"
        lines.append(f"{mark} {unit:{width}}  {own}  possible: {possible[unit]}")
    lines.append(f"* is borderline. {class_findings.proof_note(analysis, classes)}")
    if since:
        lines.append(class_findings.movers_text(analysis, classes, since, analysis.prepared.period or ""))
    return lines
