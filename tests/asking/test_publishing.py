"""No name or comment leaves the organiser's hands, unless they choose so."""

import io
import re
import zipfile

import pytest

from dor_core import analyze, load_example, reports
from dor_core.elicitation import Importance
from dor_core.examples.simulation import GREEN, INDUSTRIAL, ITALIAN_HANDS, simulated_people
from dor_core.figures import panel as figures
from dor_core.findings.panel import groups, published
from dor_core.study import people
from dor_core.whatif import pin_baseline

PRIVATE = re.compile("Zebedee|Xanadu|Quixotic")


@pytest.fixture(scope="module")
def study():
    """Names reach the warnings, the differences from the baseline and a group of one."""
    italy = load_example().replace(samples=300, preferences=())
    simulated = simulated_people(italy, ITALIAN_HANDS, [GREEN, GREEN, INDUSTRIAL, INDUSTRIAL, {}])
    groups = ["Regions", "Regions", "Ministry", "Ministry", "Xanadu"]
    named = [
        person.replace(name=f"Zebedee {number}", group=group, comment="Quixotic")
        for number, (person, group) in enumerate(zip(simulated, groups, strict=True))
    ]
    study = people.edit_person(pin_baseline(italy.replace(people=named)), "Zebedee 1", weight=2.0)
    impossible = Importance(criterion="Overall", at_least={"Innovation": 0.7, "Circular economy": 0.7})
    return people.add_person(study, "Zebedee 9", preferences=[impossible])


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return " ".join(archive.read(name).decode(errors="ignore") for name in archive.namelist())


FILES = {
    "report": reports.html_report,
    "brief": lambda analysis: reports.html_brief(analysis, "Tuscany"),
    "workbook": lambda analysis: unzipped(reports.workbook(analysis)),
    "slides": lambda analysis: unzipped(reports.slide_deck(analysis)),
}


@pytest.fixture(scope="module")
def analysis(study):
    return analyze(study)


@pytest.mark.parametrize("kind", FILES)
def test_no_file_names_anyone(analysis, kind):
    text = FILES[kind](analysis)
    assert not PRIVATE.findall(text)
    assert re.search(r"Person \d is not counted", text)


def test_the_organiser_may_choose_to_show_names(analysis, study):
    assert set(PRIVATE.findall(reports.html_report(analyze(study.replace(show_names=True))))) == {
        *PRIVATE.pattern.split("|")
    }


@pytest.mark.parametrize("draw", [figures.ranks_by_person, figures.importance_by_people])
def test_a_charts_numbers_name_people_as_a_report_does(analysis, draw):
    numbers = draw(analysis).to_csv()
    assert not PRIVATE.findall(numbers)
    assert numbers == draw(published(analysis)).to_csv()


@pytest.mark.parametrize("shown", [False, True])
def test_a_group_of_one_is_a_name_in_a_charts_picture_and_numbers(analysis, study, shown):
    analysis = analyze(study.replace(show_names=shown))
    for chart in (figures.bloc_ranks(analysis, groups(analysis)), figures.importance_by_people(analysis)):
        seen = " ".join([chart.title, chart.to_csv(), *(trace.name or "" for trace in chart.figure.data)])
        assert "Regions" in seen
        assert ("Xanadu" in seen) == shown


def test_hiding_names_changes_no_figure_and_solves_nobody_again(analysis):
    nameless = published(analysis)
    assert nameless.overall.ranking.equals(analysis.overall.ranking)
    assert set(nameless.people.values()) == set(analysis.people.values())
