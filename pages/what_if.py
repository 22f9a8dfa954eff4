from dor_ui import layout
from dor_ui.audit import formula
from dor_ui.results import choices
from dor_ui.whatif import moving, scenarios, target

layout.header("What would change the ranking?")
questions = {
    "study": ("Scenarios", scenarios.show),
    "values": ("New values", moving.show),
    "target": ("Target rank", target.show),
    "weights": ("Fixed formula", formula.show),
}
asked, tab = choices.tabs("ask", {name: title for name, (title, _) in questions.items()})
with tab:
    if asked != "study":
        scenarios.remind()
    questions[asked][1]()
layout.next_step("report", "take the result away")
