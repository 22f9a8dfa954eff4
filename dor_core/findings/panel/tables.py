"""The people, and their groups or camps, as tables to read."""

import pandas as pd

from dor_core.analysis import Analysis
from dor_core.findings.panel.blocs import Blocs, camps
from dor_core.findings.panel.influence import leaving_one_out
from dor_core.findings.panel.spread import panel_of, views
from dor_core.findings.scope import results_on
from dor_core.wording import listed

SAY, DISTANCE = "Say", "Places from the group"


def people_table(analysis: Analysis, node: str | None = None) -> pd.DataFrame:
    """A row for everyone in the study, whether or not they count. A column that would be empty is left out."""
    panel, seen, without = panel_of(analysis), views(analysis, node), leaving_one_out(analysis, node)
    everyone = {person.name: person for person in (*analysis.study.people, *analysis.study.panel)}
    found = camps(analysis, node)
    table = {
        "Group": {name: person.group for name, person in everyone.items()},
        "Camp": {name: camp for camp, names in (found.members if found else {}).items() for name in names},
        SAY: seen.shares,
        "Puts first": {name: listed(ranks.index[ranks == 1], 3) for name, ranks in seen.rank.iterrows()},
        DISTANCE: (seen.rank - results_on(analysis, node).barycenter_rank).abs().mean(axis=1),
        "First without them": {name: listed(leaders, 3) for name, leaders in without["leaders"].items()},
        "Largest move without them": {
            row.Index: f"{row.moves_most}, by {row.places:,}" if row.places else "None" for row in without.itertuples()
        },
        "Not counted": {name: "Left out" for name, person in everyone.items() if person.left_out} | panel.unsolved,
        "Comment": {name: person.comment for name, person in everyone.items()},
    }
    return pd.DataFrame(table, pd.Index(list(everyone), name="Person")).dropna(axis=1, how="all")


def bloc_table(analysis: Analysis, blocs: Blocs) -> pd.DataFrame:
    """A row for each group or camp: who is in it, whom it puts first, and what it lets count most."""
    tree, rows = analysis.study.criteria, {}
    for bloc, names in blocs.members.items():
        ranks, shares = blocs.rankings[bloc]["rank"], blocs.importance.loc[bloc].dropna()
        most = f"{tree.find(shares.idxmax()).title} ({shares.max():.0%})" if len(shares) else ""
        rows[bloc] = len(names), listed(ranks.index[ranks == 1], 3), most, listed(names, 12)
    return pd.DataFrame(list(rows.values()), list(rows), ["People", "Puts first", "Counts most", "Who"])
