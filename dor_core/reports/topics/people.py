"""Where a panel agrees. The analysis has been through `findings.panel.published`, so it holds no hidden name."""

from collections.abc import Iterator

from dor_core.analysis import Analysis
from dor_core.figures import panel as figures
from dor_core.findings import panel
from dor_core.findings.panel import sentences
from dor_core.findings.panel.tables import SAY, bloc_table, people_table
from dor_core.reports.sections import Block, Bullets, Note, Section, Table, Topic
from dor_core.reports.sheets import Sheet, prose

_METHOD = (
    "Each person's judgements were read alone, since pooling them would overstate agreement. The group's weightings "
    "are a mixture of theirs, so its ranges include their disagreement."
)


def _report(analysis: Analysis) -> Iterator[Section]:
    if not analysis.panel:
        return
    blocks: list[Block] = [panel.who_counts(analysis), Bullets([found.text for found in panel.summary(analysis)])]
    details: list[Block] = []
    if _has_several(analysis):
        blocks.append(figures.ranks_by_person(analysis))
        details.append(Bullets(sentences.on_certainty(analysis)))
        details.append(figures.importance_by_people(analysis))
        details += [figures.bloc_ranks(analysis, blocs) for blocs in _blocs(analysis).values()]
    yield Section("Where do people agree?", [*blocks, Note(_METHOD)])
    table = people_table(analysis)
    table[SAY] = table[SAY].map("{:.1%}".format, na_action="ignore")
    note = Note("The workbook has each person's judgements and ranks.")
    yield Section("The people", [*details, Table(table.reset_index(), numbers=[SAY]), note], appendix=True)


def _brief(analysis: Analysis, unit: str) -> Iterator[Section]:
    if _has_several(analysis):
        yield Section("Do people agree?", [sentences.on_unit(analysis, unit)])


def _slides(analysis: Analysis) -> Iterator[Section]:
    if _has_several(analysis):
        lines = [found.text for found in panel.summary(analysis) if found.kind != "disagreement"]
        yield Section(figures.doubt_split(analysis).title, [Bullets(lines), Note(panel.who_counts(analysis))])


def _sheets(analysis: Analysis) -> Iterator[Sheet]:
    if not analysis.panel:
        return
    yield Sheet("People", f"{panel.who_counts(analysis)} {_METHOD}", people_table(analysis))
    titles = {node.name: node.title for node in analysis.study.criteria.walk()}
    said = [
        (person.name, titles[entry.criterion], entry.title, line)
        for person in analysis.study.people
        for entry in person.preferences
        for line in entry.describe(titles)
    ]
    yield prose(
        "People, judgements", "What each person said. Cards go best first.", said, "Person", "On", "Method", "Judgement"
    )
    if not _has_several(analysis):
        return
    ranks, importance = figures.ranks_by_person(analysis), figures.importance_by_people(analysis)
    yield Sheet("People, ranks", "The overall rank under each person's average weighting.", ranks.table)
    yield Sheet("People, importance", "The shares under each person's average weighting.", importance.table, "share")
    note = "How much of the spread in each rank lies between people. A spread is a standard deviation, in places."
    yield Sheet("People, disagreement", note, figures.doubt_split(analysis).table)
    certain = figures.certain_pairs(analysis)
    yield Sheet("People, pairs", f"{certain.title}. {certain.note}", certain.table)
    for kind, blocs in _blocs(analysis).items():
        yield Sheet(kind, "Who is in each, and what they favour.", bloc_table(analysis, blocs))
        yield Sheet(f"{kind}, ranks", "The ranking that each gives.", figures.bloc_ranks(analysis, blocs).table)


def _has_several(analysis: Analysis) -> bool:
    return analysis.panel is not None and len(analysis.panel.shares) > 1


def _blocs(analysis: Analysis) -> dict[str, panel.Blocs]:
    found = {"Camps": panel.camps(analysis), "Groups of people": panel.groups(analysis)}
    return {kind: blocs for kind, blocs in found.items() if blocs}


TOPIC = Topic(_report, _brief, _sheets, slides=_slides)
