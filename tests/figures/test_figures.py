import csv
import io
import json

import pandas as pd
import pytest
from plotly.colors import hex_to_rgb

from dor_core import DorError, analyze, figures, limits, load_example
from dor_core.figures import Chart, style
from tests.simulate import judged_study, random_study, study_of

ON_A_NODE = [
    figures.ranking,
    figures.rank_spread,
    figures.expected_rank,
    figures.rank_acceptability,
    figures.pairwise_winning,
    figures.relation,
    figures.necessary,
    figures.possible,
    figures.hasse_diagram,
    figures.pillar_ranks,
    figures.importance,
]


def every_chart(analysis, node):
    first, second = analysis[node].ranking.index[:2]
    yield from (draw(analysis, node) for draw in ON_A_NODE)
    for draw in figures.rank_distribution, figures.profile_pillars, figures.profile_indicators:
        yield draw(analysis, second, node)
    yield figures.gap(analysis, first, second, node)
    if analysis[node].among([first, second]).relation.at[first, second] == "it depends":
        yield figures.outcomes(analysis, first, second, node)
    yield figures.value_curve(analysis, analysis.study.criteria.find(node).leaves[0].name)


def texts(part):
    """Whatever Plotly may draw. `customdata` only goes back to the page."""
    if isinstance(part, dict):
        part = [value for key, value in part.items() if key != "customdata"]
    if isinstance(part, list):
        return [text for item in part for text in texts(item)]
    return [part] if isinstance(part, str) else []


@pytest.mark.parametrize(
    "study",
    [
        *(judged_study(9, 4, 2, model=kind, references=3) for kind in ("choquet", "general_additive")),
        random_study(2, 1, 0),
        study_of(pd.DataFrame({"x": [1, 1, 1], "y": [2, 2, 3]}, list("ABC")), 2, "piecewise_linear"),
        study_of(pd.DataFrame({"x": [1, 1], "y": [2, 2]}, list("AB")), 0),
    ],
    ids=["choquet", "general", "smallest", "weightless pillar", "all level"],
)
def test_every_chart_has_a_finding_and_numbers(study):
    analysis = analyze(study, samples=400)
    for node in list(analysis)[:2]:
        for chart in every_chart(analysis, node):
            assert chart.title
            assert "nan" not in (chart.title + chart.note).lower().split()
            assert len(chart.to_csv().splitlines()) == len(chart.table) + 1


def test_names_stay_text():
    hostile = ["<a href='//x'>x</a>", "=1+1", "%{y} <i>"]
    table = pd.DataFrame([[1, 2, 3], [3, 1, 2], [2, 3, 1]], hostile, [f"{name} " for name in hostile])
    analysis = analyze(study_of(table, 0, "choquet").replace(noun=["=one", "<i>many"]), samples=400)
    for chart in [*every_chart(analysis, "Overall"), figures.interactions(analysis)]:
        for text in texts(json.loads(chart.figure.to_json())):
            assert "<a " not in text and "<i>" not in text and "%{y} &lt;" not in text
        assert not any(cell.startswith("=") for row in csv.reader(io.StringIO(chart.to_csv())) for cell in row)


def test_csv_keeps_negative_numbers():
    chart = Chart("", None, pd.DataFrame({"@a": [-1.5], "b": ["-x"]}, ["+r"]))
    assert chart.to_csv() == ",'@a,b\n'+r,-1.5,'-x\n"


def test_a_large_study_is_cut_and_says_so():
    analysis = analyze(random_study(limits.PAIRWISE_UNITS + 1, 3, 0), samples=300)
    order = list(analysis.overall.ranking.index)
    chart = figures.relation(analysis)
    assert list(chart.table.index) == list(chart.table.columns) == order[:30]
    assert "the first 30 of 601 regions" in chart.note
    chart = figures.ranking(analysis, highlight=[order[300]], compact=True)
    assert list(chart.table.index) == order
    assert f"<b>301. {order[300]}</b>" in chart.figure.layout.yaxis.ticktext
    with pytest.raises(DorError, match="pair by pair"):
        figures.relation(analysis, units=order)


def test_titles_count_pairs():
    table = pd.DataFrame({"x": [3, 3, 1, 0], "y": [1, 1, 3, 0]}, ["A", "Twin", "B", "Low"])
    analysis = analyze(study_of(table, 0), samples=500)
    assert figures.relation(analysis).title == "4 of 6 pairs are settled; for 2 it depends on the weights"
    assert figures.necessary(analysis).title.startswith("In 4 of 6 pairs")
    assert figures.possible(analysis).title.startswith("In 3 of 6 pairs")
    assert figures.pairwise_winning(analysis).title.startswith("In 3 of 6 pairs")
    assert sorted(figures.hasse_diagram(analysis).table.itertuples(name=None)) == [("A = Twin", "Low"), ("B", "Low")]


def test_importance_claims_no_lead_that_nobody_judged():
    flat = figures.importance(analyze(random_study(6, 5, 0), samples=2000))
    assert flat.title == "All 5 count about the same on average, 20% each"
    uneven = figures.importance(analyze(random_study(6, 3, 2), samples=2000))
    assert uneven.title.startswith("Which counts most is open")


LONG = (
    "Rapporto tra i tassi di occupazione (25-49 anni) delle donne con figli in età prescolare e delle donne senza figli"
)


def test_a_row_keeps_its_whole_name():
    assert style.row_label(LONG).replace("<br>", " ") == LONG
    assert style.label("Central African Republic", 20) == "Central African…"


def test_a_figure_grows_until_long_names_stand_apart():
    labels = [style.row_label(LONG)] * 10
    lines = sum(label.count("<br>") + 1 for label in labels)
    assert style.canvas([], 100, yaxis=style.row_axis(labels)).layout.height > 1.3 * 12 * lines


def test_on_a_dark_ground_the_best_are_the_lightest():
    def lightness(figure):
        return [sum(hex_to_rgb(colour)) for _, colour in figure.layout.coloraxis.colorscale]

    figure = figures.rank_map(analyze(load_example(), samples=200)).figure
    best_first = lightness(style.on_dark(figure))
    assert best_first == sorted(best_first, reverse=True)
    assert lightness(figure) == sorted(lightness(figure))
