"""`python -m tests.released.write [FOLDER]`: keep what this release writes, for every later one to be tested on.

Run it once for each release, and never again for one that is out. It needs PostgreSQL's programs.
The folder is by default the one beside this file that is named after `__version__`.
"""

import json
import math
import subprocess
import sys
from pathlib import Path
from typing import get_args

from pydantic import BaseModel

from dor_core import Study, __version__, analyze
from dor_core.asking import collect, with_group_view
from dor_core.elicitation.questionnaire import Answer, Questionnaire
from dor_core.preparation import prepare
from dor_core.store import Store, keys
from dor_core.whatif import pin_baseline
from tests import services

UNITS = ["Aosta", "Bari", "Cagliari", "Forlì"]
DATA = {
    "alternatives": UNITS,
    "columns": {
        "jobs": [900, 1400, 420, 300],
        "people": [1000, 2000, 700, 600],
        "smog": [10, 22, None, 41],
        "parks": [9, None, 4, 1],
        "patents": [400, 35, 20, 3],
        "hotels": [1, 2, 3, 4],
    },
    "codes": ["AO", "BA", "CA", None],
    "groups": {"Area": ["North", "South", "South", "North"]},
    "notes": ["Invented figures."],
    "set_aside": ["Total"],
    "left_out": [{"name": "Enna", "row": 3, "values": {"jobs": 5}, "code": "EN", "groups": {"Area": "South"}}],
}
WORK = [
    {"name": "jobs", "label": "Jobs", "unit": "per 100", "year": "2024", "denominator": "people", "per": 100},
    {"name": "patents", "winsorize": [0, 1], "log": True, "normalization": "percentile_rank"},
]
NATURE = [
    {"name": "smog", "better": "lower", "fill": {"method": "group_mean", "group": "Area"}},
    {"name": "parks", "normalization": "goalposts", "goalposts": [0, 10]},
]
TREE = {"name": "All", "children": [{"name": "Work", "children": WORK}, {"name": "Nature", "children": NATURE}]}
SETTINGS = {
    "criteria": TREE,
    "normalization": "min_max",
    "fill": {"method": "median"},
    "dropped": [{"indicator": {"name": "hotels"}, "pillars": ["Work"]}],
    "tolerance": 0.05,
    "card_floor": 0.1,
}
LEVELS = [
    {"alternatives": ["Aosta"], "cards_below": [1, None]},
    {"alternatives": ["Bari"], "cards_below": 1},
    {"alternatives": ["Forlì"], "cards_below": [0, 2]},
]
JUDGEMENTS = {
    "weighted_sum": [
        {"criterion": "All", "method": "cards", "levels": LEVELS, "reading": "differences"},
        {"criterion": "Work", "method": "rating", "scores": {"Aosta": 9, "Bari": 6, "Forlì": 2}, "scale": "interval"},
    ],
    "piecewise_linear": [
        {"criterion": "All", "method": "ahp", "comparisons": [["Aosta", "Bari", 2], ["Bari", "Forlì", 3]]},
        {"criterion": "Work", "method": "macbeth", "comparisons": [["Aosta", "Bari", 2], ["Bari", "Forlì", 3]]},
    ],
    "general_additive": [
        {
            "criterion": "All",
            "method": "bwm",
            "best": "Aosta",
            "worst": "Forlì",
            "best_to_others": {"Bari": 2, "Forlì": 4},
            "others_to_worst": {"Aosta": 4, "Bari": 2},
        }
    ],
    "choquet": [
        {"criterion": "All", "method": "pairwise", "comparisons": [["Bari", "Cagliari"]]},
        {"criterion": "All", "method": "intensity", "comparisons": [["Aosta", "Forlì", "Bari", "Cagliari"]]},
        {
            "criterion": "All",
            "method": "importance",
            "comparisons": [["Work", "Nature"]],
            "at_least": {"Nature": 0.2},
            "at_most": {"jobs": 0.6},
            "each_indicator_at_least": 0.02,
        },
    ],
}


def one_for_each_model():
    # Enough points for the store to keep the map apart from the rest.
    ring = [[round(12 + math.cos(step / 24), 4), round(42 + math.sin(step / 24), 4)] for step in range(150)]
    rest = {
        "note": "Invented judgements,\non two lines.",
        "noun": ["town", "towns"],
        "seed": 7,
        "samples": 500,
        "scenarios": [{"name": "Before", **SETTINGS}],
        "baseline": "Before",
        "map": {"kind": "own", "shapes": [{"name": "Aosta", "polygons": [[[*ring, ring[0]]]]}], "credit": "Invented"},
        "data": DATA,
    }
    return {
        kind: Study.from_dict({"title": kind, "model": {"kind": kind}, "preferences": judgements, **SETTINGS, **rest})
        for kind, judgements in JUDGEMENTS.items()
    }


def deck(*order, criterion="All"):
    levels = [{"alternatives": [unit], "cards_below": [0, None]} for unit in order]
    return {"criterion": criterion, "method": "cards", "levels": levels}


def plain(title, **content):
    return Study.from_dict({"title": title, "samples": 500, "data": DATA, **SETTINGS, **content})


def with_people():
    people = [
        {"name": "Ines", "weight": 2, "group": "Towns", "comment": "Parks count.", "preferences": [deck(*UNITS)]},
        {"name": "Karl", "group": "Towns", "preferences": [deck("Bari", "Aosta", "Forlì")]},
        {"name": "Lena", "left_out": True, "answer": f"{'0' * 32}.1", "preferences": [deck("Forlì", "Bari")]},
    ]
    several = [deck("Aosta", "Bari"), deck("Bari", "Cagliari", "Forlì")]
    classes = [{"criterion": "All", "names": ["Ahead", "Behind"], "dividers": ["Bari"]}]
    panel = {"people": people, "show_names": True, "map": {"kind": "regions", "country": "IT"}}
    return plain("people", inference="fallible", preferences=several, classes=classes, **panel)


def with_years():
    """Its baseline keeps the figures from before a correction."""
    series = {"jobs": [[800, 850, 900], [1500, None, 1400], [400, 410, 420], [200, 250, 300]]}
    left_out = [DATA["left_out"][0] | {"series": {"jobs": [3, 4, 5]}}]
    data = DATA | {"periods": ["2022", "2023", "2024"], "period": "2024", "series": series, "left_out": left_out}
    classes = [
        {"criterion": "All", "names": ["High", "Low"], "examples": {"Aosta": "High", "Forlì": "Low"}, "period": "2022"},
        {"criterion": "Work", "names": ["Busy", "Quiet"], "sizes": [1, None]},
        {"criterion": "Nature", "names": ["Green", "Grey"], "cutoffs": [0.5]},
    ]
    years = {"period": "2023", "base_period": "2022", "series_fill": "interpolate", "group_weight": "people"}
    dated = [entry | {"period": "2024"} for judgements in JUDGEMENTS.values() for entry in judgements]
    study = pin_baseline(plain("years", data=data, classes=classes, preferences=dated, inference="fallible", **years))
    return study.replace(data=data | {"columns": DATA["columns"] | {"parks": [9, 6, 4, 1]}})


def with_formula():
    """Its units are codes. It has stated errors, a target and a rating too."""
    extra = {
        "jobs_margin": [20, 30, 10, 10],
        "warmth": [9, 17, 18, 13],
        "service": [3, 1, 2, 2],
        "index": [0.9, 0.5, 0.4, 0.1],
        "rank": [1, 2, 3, 4],
    }
    data = {
        "alternatives": ["AO", "BA", "CA", "FC"],
        "names": dict(zip(["AO", "BA", "CA", "FC"], UNITS, strict=True)),
        "columns": DATA["columns"] | extra,
        "groups": DATA["groups"],
        "cautions": ["The figures are from two years."],
        "not_indicators": {"rank": "a rank"},
    }
    work = [
        {"name": "jobs", "error": {"column": "jobs_margin", "kind": "margin_95"}},
        {"name": "service", "levels": ["Poor", "Fair", "Good"]},
    ]
    nature = [*NATURE, {"name": "warmth", "best": [12, 15], "error": {"percent": 5}}]
    tree = {"name": "All", "children": [{"name": "Work", "children": work}, {"name": "Nature", "children": nature}]}
    formula = {
        "nodes": {"All": {"mean": "geometric", "weights": {"Work": 2, "Nature": 1}}},
        "gaps": "skip",
        "decimals": 3,
        "floor": 0.01,
        "published_index": "index",
        "published_rank": "rank",
    }
    judged = {"preferences": [deck("AO", "BA", "FC")], "data_doubt": True}
    return pin_baseline(plain("formula", data=data, criteria=tree, formula=formula, **judged))


def studies():
    return one_for_each_model() | {study.title: study for study in (with_people(), with_years(), with_formula())}


def keys_set_in(part):
    """Each key that was given, with the class that declares it."""
    if isinstance(part, BaseModel):
        given = part.to_dict()
        own = {(declarer(type(part), key), key) for key in type(part).model_fields if key in given}
        return own | keys_set_in([value for _, value in part])
    if isinstance(part, dict):
        return keys_set_in(list(part.values()))
    return set().union(*map(keys_set_in, part)) if isinstance(part, list | tuple) else set()


def keys_known_to(annotation, seen):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel) and annotation not in seen:
        seen.add(annotation)
        fields = annotation.model_fields
        inner = (keys_known_to(field.annotation, seen) for field in fields.values())
        return {(declarer(annotation, key), key) for key in fields}.union(*inner)
    return set().union(*(keys_known_to(argument, seen) for argument in get_args(annotation)))


def declarer(model, key):
    return next(base.__name__ for base in reversed(model.__mro__) if key in getattr(base, "model_fields", ()))


def unused_keys(all_studies):
    return sorted(".".join(key) for key in keys_known_to(Study, set()) - keys_set_in(all_studies))


def fill(url, all_studies):
    """Returns the studies' links, and the keys of a panel that is in its second round."""
    links, parent = {}, None
    with Store(url) as store:
        for name, study in all_studies.items():
            parent = links[name] = store.save(study, parent=parent)
        return links, ask_a_panel(store, all_studies["people"])


def ask_a_panel(store, study):
    owner, own = keys.new_key(), keys.new_key()
    version = store.save(study, owner=owner)
    questions = [{"criterion": "All", "units": ["Aosta", "Bari", "Forlì"]}]
    asked = Questionnaire.from_dict({"questions": questions, "context": "For the plan", "organiser": "The office"})
    open_key = store.invitations.create(version, owner, asked, cap=10).open_key
    answer = Answer.from_dict({"name": "Ugo", "comment": "On two\nlines", "decks": [deck("Bari", "Forlì", "Aosta")]})
    store.forms.send(open_key, answer, own)
    store.invitations.add_people(version, owner, ["Zoë"])
    personal = store.invitations.of(version, owner).seats[1].personal_key
    store.forms.send(personal, answer)
    store.invitations.set_closed(version, owner, True)
    answered = collect(study, store.invitations.of(version, owner).seats).study
    store.invitations.next_round(version, owner, with_group_view(asked, answered))
    nameless = store.save(study.replace(show_names=False), parent=version)
    held = {"version": version, "owner": owner, "open": open_key, "own": own, "personal": personal}
    views = {"view": store.views.publish(version, owner=owner), "nameless_view": store.views.publish(nameless)}
    return held | views | {"answer": answer.to_dict()}


def dump(cluster, url):
    command = [services.program("pg_dump", *cluster.programs), "--inserts", "--no-owner", url]
    lines = subprocess.run(command, check=True, capture_output=True, text=True).stdout.splitlines()
    return "".join(f"{line}\n" for line in lines if line and not line.startswith(("--", "\\", "SET ")))


def write(folder, cluster):
    if folder.exists():
        raise SystemExit(f"{folder} exists. Raise the version, or delete the folder if that release is not out yet.")
    all_studies = studies()
    if unused := unused_keys(all_studies):
        raise SystemExit(f"No study here uses {unused}. Add them to this script.")
    analyses = {name: analyze(study) for name, study in all_studies.items()}
    # Nothing that is sampled, since a better sampler may draw otherwise.
    expected = {
        "fit_error": {name: each.fit.error for name, each in analyses.items() if each.study.inference == "literal"},
        "scores": {name: prepare(study).values.to_dict("list") for name, study in all_studies.items()},
    }
    folder.mkdir()
    for name, study in all_studies.items():
        study.save(folder / f"{name}.json")
    expected["sqlite"], expected["sqlite_keys"] = fill(f"sqlite:///{folder}/sqlite.db", all_studies)
    url = cluster.new_database()
    expected["postgres"], expected["postgres_keys"] = fill(url, all_studies)
    (folder / "postgres.sql").write_text(dump(cluster, url), encoding="utf-8")
    (folder / "expected.json").write_text(json.dumps(expected, indent=2) + "\n")


if __name__ == "__main__":
    with services.postgres() as started:
        write(Path(sys.argv[1]).absolute() if sys.argv[1:] else Path(__file__).with_name(__version__), started)
