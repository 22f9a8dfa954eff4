from dor_ui import current, layout
from dor_ui.data import edits
from dor_ui.indicators import checks, gaps, names, pillars, scores, years
from dor_ui.results import choices

data = current.study().data
over_time = " and ".join(["years"] * bool(data.periods) + ["groups"] * bool(data.groups)).capitalize()
PARTS = {
    "Pillars and directions": pillars.show,
    "Gaps": gaps.show,
    "Scores": scores.show,
    **({over_time: years.show} if over_time else {}),
    "Checks": checks.show,
    "Names": names.show,
}

layout.header("Which indicators, and which way is better?")
edits.show_notes()
gaps.show_obstacle()
name, tab = choices.tabs("setup", {name: name for name in PARTS})
with tab:
    PARTS[name]()
layout.next_step("judgements", "put a few that you know in order")
layout.link("overview", "Or see the ranking as it stands")
