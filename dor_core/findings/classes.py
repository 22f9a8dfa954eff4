"""The classes in sentences: the rule, who is borderline, and who changed class."""

import pandas as pd

from dor_core.analysis import Analysis
from dor_core.analysis.classes import SETTLED, NodeClasses
from dor_core.findings.scope import on, on_filled, terms
from dor_core.findings.sentences import Finding
from dor_core.formula.years import formula_classes
from dor_core.wording import amount, capital, counted, is_probable, listed, percent

_NAMED = 4


def describe_rule(classes: NodeClasses) -> str:
    definition, names = classes.definition, classes.names
    if definition.sizes:
        sizes = ", ".join(f"“{name}” takes {size:,}" for name, size in zip(names, classes.sizes(), strict=True))
        return f"By size, from the top: {sizes}. A tie goes to the better class."
    if definition.cutoffs:
        ends = ", ".join(f"“{name}” from {cutoff:g}" for name, cutoff in zip(names, definition.cutoffs, strict=False))
        return f"By cut-offs on {_score(classes)}: {ends}, and “{names[-1]}” below that."
    ends = ", ".join(
        f"“{name}” from about {_rough(row.score)} (likely {_rough(row.low)} to {_rough(row.high)})"
        for name, row in classes.threshold_table().iterrows()
    )
    source = counted(len(definition.examples), "example") if definition.examples else "the divider cards"
    return f"The thresholds on {_score(classes)} are inferred from {source}: {ends}."


def borderline(classes: NodeClasses) -> pd.DataFrame:
    """The rows of the classes' table whose class is in doubt, the most doubtful first."""
    table = classes.table()
    return table[table.borderline].sort_values("chance", kind="stable")


def class_headline(analysis: Analysis, classes: NodeClasses) -> str:
    count, among = len(borderline(classes)), counted(len(classes.assigned()), *analysis.study.noun)
    where, enough = on(analysis, classes.node), f"{SETTLED:.0%} of {terms(analysis.study).drawn}"
    if not count:
        return f"Each of the {among} keeps its class{where} in at least {enough}."
    verb, whose = ("is", "its") if count == 1 else ("are", "their")
    return f"{count:,} of {among} {verb} borderline{where}: {whose} class holds in under {enough}."


def class_summary(analysis: Analysis, classes: NodeClasses) -> list[Finding]:
    """The kinds: borderline, members (for each class), and any of tied, overruled, unanchored, filled, formula."""
    table = classes.table()
    unsure, headline = tuple(borderline(classes).index), class_headline(analysis, classes)
    if unsure:
        headline += f" {'The least sure' if len(unsure) > _NAMED else 'That is'}: {listed(unsure[:_NAMED])}."
    found = [Finding("borderline", headline, unsure)]
    for name in classes.names:
        members = tuple(table.index[table["class"] == name])
        who = f"{counted(len(members), *analysis.study.noun)}: {listed(members)}" if members else "nobody"
        found.append(Finding("members", f"“{name}” holds {who}.", members))
    for tied in classes.tied_across():
        name = classes.assigned()[tied[0]]
        text = f"{listed(tied)} tie where a class ends. They share “{name}”, so the sizes are not met exactly."
        found.append(Finding("tied", text, tuple(tied)))
    if len(overruled := classes.overruled()):
        moves = (f"{unit} (from “{row.given}” to “{row.found}”)" for unit, row in overruled.iterrows())
        text = f"The data and the other judgements move {listed(moves, 3)} out of the class that was given."
        found.append(Finding("overruled", text, tuple(overruled.index)))
    if bare := classes.without_examples():
        named = listed(f"“{name}”" for name in bare)
        found.append(Finding("unanchored", f"No example was given for {named}, so little is known of the bounds."))
    filled = analysis.prepared.filled.loc[table.index, analysis.problem.members(classes.node)].any(axis=1)
    if resting := tuple(table.index[filled]):
        text = f"Some values were missing and are filled in for {listed(resting, 4)}."
        found.append(Finding("filled", text, resting))
    if len(official := formula_classes(analysis.study, analysis.prepared, classes.node)):
        apart = tuple(official.index[official != table["class"][official.index]])
        text = f"The official formula gives another class to {counted(len(apart), *analysis.study.noun)}"
        text = f"{text}: {listed(apart, _NAMED)}." if apart else "The official formula gives the same classes."
        found.append(Finding("formula", text, apart))
    return found


def unit_class(analysis: Analysis, classes: NodeClasses, unit: str) -> str:
    """Without proofs, which can take long."""
    row, where = classes.table().loc[unit], on(analysis, classes.node)
    text, own = (
        f"{unit} is in the class “{row['class']}”{where}",
        f"{percent(row.chance)} of {terms(analysis.study).drawn}",
    )
    other = f"{percent(row.other_chance)} in “{row.other}”"
    text += f", but borderline: {own} put it there, and {other}." if row.borderline else f": {own} put it there."
    if official := formula_classes(analysis.study, analysis.prepared, classes.node).get(unit):
        text += f" The official formula puts it in “{official}”."
    return text


def borderline_table(analysis: Analysis, classes: NodeClasses) -> pd.DataFrame:
    """As text, for a page."""
    rows = borderline(classes)
    columns = {
        "Class": rows["class"],
        "Chance": rows.chance.map(percent),
        "Or else": rows.other,
        "Its chance": rows.other_chance.map(percent),
    }
    return pd.DataFrame(columns).rename_axis(capital(analysis.study.noun[0]))


def class_table(analysis: Analysis, classes: NodeClasses, *, proved: bool) -> pd.DataFrame:
    """Every unit, best first, with its chance of each class. The possible classes take proofs."""
    table = classes.table()
    columns = {"Class": table["class"], "Borderline": table.borderline, "Score": table.score}
    columns |= {f"Chance of {name}": chances for name, chances in classes.acceptability().items()}
    if proved:
        columns["Possible classes"] = possible_span(classes)
    if len(official := formula_classes(analysis.study, analysis.prepared, classes.node)):
        columns["Class by the formula"] = official
    return pd.DataFrame(columns, table.index).rename_axis(analysis.study.noun[0])


def possible_span(classes: NodeClasses) -> pd.Series:
    """For each unit, the classes that are possible at all, as text. Doubt about the data can open further ones."""
    possible, names = classes.possible, classes.possible.columns
    by_doubt = (classes.acceptability() > 0) & ~possible
    texts = [
        ", ".join(names[proved]) + f" (with other figures: {', '.join(names[further])})" * bool(further.any())
        for proved, further in zip(possible.to_numpy(), by_doubt.to_numpy(), strict=True)
    ]
    return pd.Series(texts, possible.index)


def proof_note(analysis: Analysis, classes: NodeClasses) -> str:
    """What the possible classes rest on."""
    if not classes.can_be_proved:
        whose = "are one person's view" if analysis.study.panel else "may be mistaken"
        return f"No class is ruled out for certain, since the examples {whose}. Go by the chances."
    words = terms(analysis.study)
    text = f"A class that is not listed as possible is ruled out under every {words.any_weighting}{words.proviso}."
    if analysis.draws.doubt:
        text += " The proof takes the figures as given, while the chances cover the doubt about them."
    if len(late := classes.undecided):
        text += f" For {listed(late, 4)} the search was cut short, so a listed one may be out of reach."
    return text + on_filled(analysis, classes.node)


def movers(classes: NodeClasses, since: str, until: str | None = None) -> pd.DataFrame:
    """Those whose class changed: `before`, `after`, whether that is `up`, and the `share` of draws that agree."""
    if not (classes.has_room(since) and classes.has_room(until)):
        return pd.DataFrame(columns=["before", "after", "up", "share"])
    moves = classes.moves(since, until)
    moves = moves[moves.before != moves.after]
    rose = moves.after.map(classes.place_of) < moves.before.map(classes.place_of)
    table = moves[["before", "after"]].assign(up=rose, share=moves.up.where(rose, moves.down))
    # The few who go down matter most to a reader, and a long list would bury them.
    return table.sort_values(["up", "share"], ascending=[True, False], kind="stable")


def movers_table(analysis: Analysis, moved: pd.DataFrame, since: str, until: str) -> pd.DataFrame:
    columns = {
        f"Class in {since}": moved.before,
        f"Class in {until}": moved.after,
        "Move": moved.up.map({True: "up", False: "down"}),
        "Chance of that move": moved.share,
    }
    return pd.DataFrame(columns).rename_axis(capital(analysis.study.noun[0]))


def movers_text(analysis: Analysis, classes: NodeClasses, since: str, until: str) -> str:
    moved, noun = movers(classes, since, until), analysis.study.noun
    if short := [period for period in (since, until) if not classes.has_room(period)]:
        return f"Too few {noun[1]} are ranked in {listed(short)} to fill classes of these sizes, so no move is known."
    lead, where = f"From {since} to {until},", on(analysis, classes.node, year=False)
    up, doubtful = int(moved.up.sum()), sum(not is_probable(share) for share in moved.share)
    rose = counted(up, *noun) if up else f"no {noun[0]}"
    text = f"{lead} {rose} moved up{where} and {len(moved) - up or 'none'} moved down."
    if moved.empty:
        text = f"{lead} no {noun[0]} changed class{where}."
    if doubtful:
        text += f" For {doubtful:,} of them the move is too close to call."
    members = analysis.problem.members(classes.node)
    ends = (analysis.prepared.in_period(period).filled.loc[moved.index, members] for period in (since, until))
    if len(resting := moved.index[pd.concat(ends, axis=1).any(axis=1)]):
        text += f" It rests in part on filled values for {listed(resting, _NAMED)}."
    if classes.definition.sizes and not classes.assigned(since).index.equals(classes.assigned(until).index):
        text += f" The two years do not rank the same {noun[1]}, which can itself move one across a line."
    return text


def _score(classes: NodeClasses) -> str:
    return "the score" if classes.is_overall else "the score (as a share of the pillar's weight)"


def _rough(score: float) -> str:
    """Three figures, without an exponent."""
    return amount(float(f"{score:.3g}"))
