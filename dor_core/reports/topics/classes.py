"""Who is in which class, who is borderline, and who changed class."""

from collections.abc import Iterator

import pandas as pd

from dor_core.analysis import Analysis
from dor_core.analysis.classes import NodeClasses
from dor_core.figures.classes import class_chances, class_map, classes_over_time
from dor_core.figures.rings import can_be_mapped
from dor_core.figures.targets import describe_answer
from dor_core.findings import classes as findings
from dor_core.findings.scope import on, terms
from dor_core.formula.years import formula_classes
from dor_core.reports.sections import Block, Bullets, Note, Section, Table, Topic
from dor_core.reports.sheets import Sheet
from dor_core.whatif import Mover
from dor_core.whatif.moving import CONFIDENCE, class_within_reach
from dor_core.wording import percent

_SLIDE_ROWS = 6


def _all_classes(analysis: Analysis) -> list[NodeClasses]:
    return [classes for node in analysis.values() if (classes := node.classes)]


def _span(analysis: Analysis) -> tuple[str, str] | None:
    return analysis.overall.years.span_of() if analysis.prepared.history else None


def _report(analysis: Analysis) -> Iterator[Section]:
    for classes in _all_classes(analysis):
        where = on(analysis, classes.node)
        summary = Bullets([found.text for found in findings.class_summary(analysis, classes)])
        blocks: list[Block] = [findings.describe_rule(classes), summary]
        has_map = can_be_mapped(analysis.study, classes.assigned().index)
        blocks.append(class_map(analysis, classes) if has_map else class_chances(analysis, classes))
        if len(unsure := findings.borderline_table(analysis, classes)):
            blocks.append(Table(unsure.reset_index(), "Borderline, the least sure first", ["Chance", "Its chance"]))
        if span := _span(analysis):
            blocks.append(findings.movers_text(analysis, classes, *span))
        yield Section(f"The classes{where}", blocks)
        detail: list[Block] = [classes_over_time(analysis, classes)] if span and not classes.definition.sizes else []
        if span and len(moved := findings.movers(classes, *span)):
            table = findings.movers_table(analysis, moved.assign(share=moved.share.map(percent)), *span)
            detail.append(Table(table.reset_index(), "Who changed class", list(table)[-1:]))
        detail += [Note(findings.proof_note(analysis, classes)), _everyone(analysis, classes)]
        yield Section(f"Every class{where}", detail, appendix=True)


def _everyone(analysis: Analysis, classes: NodeClasses) -> Table:
    table = classes.table()
    columns = {"Class": table["class"], "Chance": table.chance.map(percent)}
    if classes.can_be_proved:
        columns["Possible classes"] = findings.possible_span(classes)
    if len(official := formula_classes(analysis.study, analysis.prepared, classes.node)):
        columns["Class by the formula"] = official
    rows = pd.DataFrame(columns, table.index).rename_axis(analysis.study.noun[0].capitalize())
    return Table(rows.reset_index(), numbers=["Chance"])


def _brief(analysis: Analysis, unit: str) -> Iterator[Section]:
    if found := _all_classes(analysis):
        lines = [f"{findings.unit_class(analysis, each, unit)} {_way_up(analysis, each, unit)}" for each in found[:1]]
        lines += [findings.unit_class(analysis, each, unit) for each in found[1:]]
        yield Section("Its class", [" ".join(lines)])


def _way_up(analysis: Analysis, classes: NodeClasses, unit: str) -> str:
    mover, name = Mover(analysis, unit, classes.node), class_within_reach(classes, unit)
    answers = mover.what_it_takes_for_class(name).dropna(subset="needed")
    if (answers.change == 0).any():
        return ""
    better = " or better" * bool(classes.place_of(name))
    goal = f"To be in “{name}”{better} in {percent(CONFIDENCE)} of {terms(analysis.study).drawn}"
    if answers.empty:
        return f"{goal}, no change in a single indicator is enough."
    title = analysis.study.criteria.find(answers.index[0]).title
    return f"{goal}, the shortest way is {title}, {describe_answer(mover, answers.iloc[0])}."


def _slides(analysis: Analysis) -> Iterator[Section]:
    for classes in _all_classes(analysis)[:1]:
        blocks: list[Block] = [Bullets([findings.describe_rule(classes)])]
        if len(unsure := findings.borderline_table(analysis, classes)):
            blocks.append(Table(unsure.head(_SLIDE_ROWS).reset_index(), numbers=["Chance", "Its chance"]))
        if len(unsure) > _SLIDE_ROWS:
            blocks.append(Note(f"Shown: the {_SLIDE_ROWS} least sure."))
        yield Section(findings.class_headline(analysis, classes).rstrip("."), blocks)


def _sheets(analysis: Analysis) -> Iterator[Sheet]:
    for classes in _all_classes(analysis):
        title = analysis.study.criteria.find(classes.node).title
        note = f"The classes{on(analysis, classes.node)}. {findings.describe_rule(classes)}"
        table = findings.class_table(analysis, classes, proved=classes.can_be_proved)
        yield Sheet(f"Classes {title}", f"{note} {findings.proof_note(analysis, classes)}", table)
        if span := _span(analysis):
            table = findings.movers_table(analysis, findings.movers(classes, *span), *span)
            yield Sheet(f"Class changes {title}", findings.movers_text(analysis, classes, *span), table)


TOPIC = Topic(_report, _brief, _sheets, slides=_slides)
