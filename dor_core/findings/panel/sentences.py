"""A panel's result in a few sentences."""

from dor_core.analysis import Analysis
from dor_core.findings.memory import remembered
from dor_core.findings.panel.blocs import Blocs, camps, groups
from dor_core.findings.panel.certainty import DISPUTED, EVERYONE, SOMEONE, Certainty, certainty
from dor_core.findings.panel.influence import leaving_one_out
from dor_core.findings.panel.spread import dividing_criteria, dividing_units, panel_of, views
from dor_core.findings.scope import about, on, on_filled, results_on, terms
from dor_core.findings.sentences import Finding
from dor_core.wording import counted, listed, ordinal, percent, span

_RARELY_CHANCE = 0.05
_FEWEST_FOR_CAMPS = 4


@remembered
def summary(analysis: Analysis, node: str | None = None) -> tuple[Finding, ...]:
    """In reading order. The kinds: lead, disagreement, dividing, camps and groups."""
    if len(panel_of(analysis).shares) == 1:
        return (Finding("lead", "Only one person counts so far, so there is nobody to compare them with."),)
    texts = {"disagreement": disagreement(analysis, node)}
    if (views(analysis, node).rank.nunique() > 1).any():
        texts["dividing"] = f"{dividing_unit(analysis, node)}. {dividing_criterion(analysis, node)}."
        texts["camps"] = on_camps(analysis, node)
    if named := groups(analysis, node):
        texts["groups"] = on_groups(named)
    # The first sentence gives the year for all, while each names its pillar.
    is_pillar = bool(on(analysis, node, year=False))
    rest = (Finding(kind, about(analysis, node, text) if is_pillar else text) for kind, text in texts.items())
    return _lead(analysis, node), *rest


def people(count: int) -> str:
    return counted(count, "person", "people")


def who_counts(analysis: Analysis) -> str:
    """How many people are behind the result, and who is not."""
    panel, study = panel_of(analysis), analysis.study
    weights = {panel.members[name].weight for name in panel.people}
    say = f", who count {'by their weights' if len(weights) > 1 else 'equally'}" * (len(panel.people) > 1)
    text = f"This is the result of {people(len(panel.people))}{say}."
    if study.organiser and study.organiser.name in panel.people:
        text += f" “{study.organiser.name}” is the study's own judgements."
    if left_out := sum(person.left_out for person in study.people):
        text += f" The organiser left out {left_out:,} more."
    if panel.unsolved:
        text += f" The judgements of {len(panel.unsolved):,} more give no result."
    return text


def _lead(analysis: Analysis, node: str | None) -> Finding:
    results, seen = results_on(analysis, node), views(analysis, node)
    ranks = results.ranking["rank"]
    leaders = tuple(ranks.index[ranks == 1])
    agreeing, everyone = int((seen.rank[list(leaders)] == 1).any(axis=1).sum()), len(seen.rank)
    if agreeing in (0, everyone):
        alone = "as does every person alone" if agreeing else "though no person alone does"
    else:
        alone = f"as {'does' if agreeing == 1 else 'do'} {agreeing:,} of the {everyone:,} people alone"
    text = f"The group puts {listed(leaders, 3)} first{on(analysis, node)}, {alone}."
    runner_up = next(iter(ranks.index[ranks > 1]), None)
    if runner_up is not None and results.is_close(leaders[0], runner_up):
        text += f" Its lead over {runner_up} is too small for the sample to tell."
    elif len(leaders) == 1 and (share := (results.sampled_ranks[leaders[0]] == 1).mean()) < 1:
        text += f" It is first in {percent(share)} of {terms(analysis.study).drawn}."
    return Finding("lead", f"{text} {on_influence(analysis, node)}.", leaders)


def on_influence(analysis: Analysis, node: str | None) -> str:
    table = leaving_one_out(analysis, node)
    decisive = table[table["changes_lead"].astype(bool)]
    if decisive.empty:
        return "Leaving out any one person does not change the lead"
    instead = dict.fromkeys(listed(leaders, 3) for leaders in decisive["leaders"])
    whom = decisive.index[0] if len(decisive) == 1 else f"any one of {listed(decisive.index, 4)}"
    return f"Without {whom}, first place would go to {' or '.join(list(instead)[:3])}"


def disagreement(analysis: Analysis, node: str | None) -> str:
    share, table = views(analysis, node).disagreement, dividing_units(analysis, node)
    if share is None:
        return "Everyone gives the same ranking, without doubt."
    if not share:
        return "People do not disagree: all the spread in the ranks is each person's own doubt."
    group, own = (table["rank_to"] - table["rank_from"] + 1).mean(), table["own_range"].mean()
    return (
        f"Disagreement makes {percent(share)} of the spread in the ranks, and each person's own doubt the rest. "
        f"On average a likely range covers {group:.1f} places for the group, and {own:.1f} for one person."
    )


def dividing_unit(analysis: Analysis, node: str | None) -> str:
    table = dividing_units(analysis, node)
    table = table[table["best"] < table["worst"]]
    if table.empty:
        return "Everyone's average weighting gives the same ranking"
    best, worst = (int(table[end].iloc[0]) for end in ("best", "worst"))
    return f"{table.index[0]} divides people most: they put it from {span(best, worst)}"


def on_unit(analysis: Analysis, unit: str) -> str:
    """How far people agree on one unit's overall rank."""
    row, count = dividing_units(analysis).loc[unit], len(panel_of(analysis).shares)
    best, worst = int(row["best"]), int(row["worst"])
    if best == worst:
        return f"Taken alone, each of the {people(count)} puts {unit} {ordinal(best)}."
    return (
        f"Taken alone, the {people(count)} put {unit} from {span(best, worst)}. Their disagreement makes "
        f"{percent(row['disagreement'])} of the spread in its rank, and each person's own doubt the rest."
    )


def dividing_criterion(analysis: Analysis, node: str | None) -> str:
    table = dividing_criteria(analysis, node)
    top = table.iloc[0]
    if not top["most"] - top["least"] >= 0.005:
        return "Everyone shares out the weight alike, so any difference lies further down"
    shares = f"from {top['least']:.0%} to {top['most']:.0%}"
    if len(table) == 2:
        return f"Against {table['title'].iloc[1]}, people give {top['title']} {shares} of the weight"
    return f"People differ most on how much {top['title']} counts: {shares}"


def on_camps(analysis: Analysis, node: str | None) -> str:
    if len(panel_of(analysis).shares) < _FEWEST_FOR_CAMPS:
        return "There are too few people to speak of camps."
    if (found := camps(analysis, node)) is None:
        return "There are no clear camps: people differ by degrees, or are too few to tell."
    sizes = listed(str(len(names)) for names in found.members.values())
    return f"There are {len(found.members)} camps, of {sizes} people. {furthest_apart(found)}."


def on_groups(named: Blocs) -> str:
    if not named.distance.any():
        return f"The groups {listed(named.members, 4)} give the same ranking."
    text = f"The groups account for {percent(named.explained)} of the disagreement"
    if named.by_chance > _RARELY_CHANCE:
        return f"{text}, but among {people(sum(map(len, named.members.values())))} that could be chance."
    return f"{text}, more than chance would give. {furthest_apart(named)}."


def furthest_apart(blocs: Blocs) -> str:
    if not blocs.distance.any():
        return "They give the same ranking"
    unit = blocs.distance.index[0]
    ranks = blocs.ranks.loc[unit]
    return (
        f"They differ most on {unit}: {ordinal(ranks.min())} for {ranks.idxmin()}, "
        f"{ordinal(ranks.max())} for {ranks.idxmax()}"
    )


def on_certainty(analysis: Analysis, node: str | None = None) -> list[str]:
    """What holds for everyone, for someone, and what all rule out."""
    sure = certainty(analysis, node)
    pairs, word, covered = sure.pairs, sure.word, list(sure.sure.index)
    count = pairs["standing"].value_counts().reindex([EVERYONE, SOMEONE, DISPUTED], fill_value=0)
    is_cut = len(covered) < len(analysis.overall.units)
    among = f" among the first {len(covered)} {analysis.study.noun[1]}" * is_cut
    proviso = f",{terms(analysis.study).proviso}".rstrip(",")
    for_everyone = f"{word.capitalize()} for everyone{on(analysis, node)}{proviso}: "
    for_everyone += f"the order of {count[EVERYONE]:,} of {counted(len(pairs), 'pair')}{among}."
    if sure.proved:
        for_everyone += on_filled(analysis, node, covered)
    for_someone = f"{word.capitalize()} for someone, but not for all: {count[SOMEONE] + count[DISPUTED]:,} more."
    if count[DISPUTED]:
        disputed = pairs[pairs["standing"] == DISPUTED]
        sharpest = disputed.loc[disputed[["agree", "oppose"]].min(axis=1).idxmax()]
        higher, lower, _, agree, oppose = sharpest
        for_someone += (
            f" On {count[DISPUTED]:,} of these, people are {word} of opposite orders. The sharpest: "
            f"{agree:,} for {higher} over {lower}, and {oppose:,} against."
        )
    return [for_everyone, for_someone, _ruled_out(sure, among)]


def _ruled_out(sure: Certainty, among: str) -> str:
    text = f"{'Ruled' if sure.proved else 'Almost ruled'} out by all: the reverse of each order that is {sure.word} "
    text += "for everyone"
    others = [unit for unit in sure.sure.index if unit not in sure.never_first]
    if 0 < len(others) < len(sure.never_first):
        return f"{text}, and first place for all{among} but {listed(others, len(others))}."
    return f"{text}, and first place for {listed(sure.never_first)}." if sure.never_first else f"{text}."
