"""The classes in sentences: the rule, who is borderline, and who changed class."""

import pandas as pd

from dor_core.analysis import Analysis
from dor_core.analysis.classes import SETTLED, NodeClasses
from dor_core.findings.sentences import Finding
from dor_core.findings.years import PROBABLY
from dor_core.wording import counted, listed, percent


def describe_rule(classes: NodeClasses) -> str:
    definition, names = classes.definition, classes.names
    if definition.sizes:
        sizes = ", ".join(f"{name} takes {size:,}" for name, size in zip(names, classes.sizes(), strict=True))
        return f"By size, from the top: {sizes}. A tie goes to the better class."
    if definition.cutoffs:
        ends = ", ".join(f"{name} from {cutoff:g}" for name, cutoff in zip(names, definition.cutoffs, strict=False))
        return f"By cut-offs on the score: {ends}, and {names[-1]} below that."
    ends = ", ".join(
        f"{name} from about {row.score:.3g} ({row.low:.3g} to {row.high:.3g})"
        for name, row in classes.threshold_table().iterrows()
    )
    source = counted(len(definition.examples), "example") if definition.examples else "the divider cards"
    return f"The thresholds on the score are inferred from {source}: {ends}."


def borderline(classes: NodeClasses) -> pd.DataFrame:
    """The rows of the classes' table whose class is in doubt, the most doubtful first."""
    table = classes.table()
    return table[table.borderline].sort_values("chance", kind="stable")


def class_headline(analysis: Analysis, classes: NodeClasses) -> str:
    count, among = len(borderline(classes)), counted(len(classes.assigned()), *analysis.study.noun)
    if not count:
        return f"Each of the {among} keeps its class in at least {SETTLED:.0%} of the weightings."
    return f"{count:,} of {among} {'is' if count == 1 else 'are'} borderline: the class depends on the weighting."


def class_summary(analysis: Analysis, classes: NodeClasses) -> list[Finding]:
    """The kinds: borderline, then members, once for each class."""
    table = classes.table()
    found = [Finding("borderline", class_headline(analysis, classes), tuple(borderline(classes).index))]
    for name in classes.names:
        members = tuple(table.index[table["class"] == name])
        who = f"{counted(len(members), *analysis.study.noun)}: {listed(members, 6)}" if members else "nobody"
        found.append(Finding("members", f"{name} holds {who}.", members))
    return found


def unit_class(classes: NodeClasses, unit: str) -> str:
    """Without proofs, which can take long."""
    row = classes.table().loc[unit]
    text = f"{unit} is in the class “{row['class']}” in {percent(row.chance)} of the weightings"
    if row.borderline:
        return f"{text}, and in “{row.other}” in {percent(row.other_chance)}. It is borderline."
    return f"{text}."


def possible_span(classes: NodeClasses) -> pd.Series:
    """For each unit, the classes that are possible at all, as text."""
    possible = classes.possible
    return pd.Series([", ".join(possible.columns[row]) for row in possible.to_numpy()], possible.index)


def proof_note(analysis: Analysis, classes: NodeClasses) -> str:
    """What the possible classes rest on."""
    if not classes.can_be_proved:
        whose = "are one person's view" if analysis.study.panel else "may be mistaken"
        return f"No class is ruled out for certain, since the examples {whose}. Go by the chances."
    basis = "the data and the statements on importance" if analysis.study.inference == "fallible" else "the judgements"
    text = f"A class that is not listed as possible is ruled out under every weighting that fits {basis}."
    late = classes.undecided
    return text + f" For {listed(late, 4)} the search was cut short, so a listed one may be out of reach." * bool(
        len(late)
    )


def movers(classes: NodeClasses, since: str, until: str | None = None) -> pd.DataFrame:
    """Those whose class changed: `before`, `after`, whether that is `up`, and the `share` of draws that agree."""
    moves = classes.moves(since, until)
    moves = moves[moves.before != moves.after]
    rose = moves.after.map(classes.place_of) < moves.before.map(classes.place_of)
    table = moves[["before", "after"]].assign(up=rose, share=moves.up.where(rose, moves.down))
    return table.sort_values(["up", "share"], ascending=False, kind="stable")


def movers_text(analysis: Analysis, moved: pd.DataFrame, since: str, until: str) -> str:
    if moved.empty:
        return f"From {since} to {until}, no {analysis.study.noun[0]} changed class."
    up, doubtful = int(moved.up.sum()), int((moved.share < PROBABLY).sum())
    text = f"From {since} to {until}, {counted(up, *analysis.study.noun)} moved up and {len(moved) - up:,} moved down."
    return text + f" For {doubtful:,} of them the move depends on the weighting." * bool(doubtful)
