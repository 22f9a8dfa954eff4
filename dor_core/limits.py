"""How large a study may be. Past these, work is refused before it starts; docs/limits.md gives the reasons."""

from dor_core.errors import DorError

UNITS = 20_000
UNIT_YEARS = 100_000
PERIODS = 500
INDICATORS = 250
COLUMNS = 2_000
CELLS = 5_000_000
DEPTH = 8
NODES = 100
SEGMENTS = 50
CHOQUET_INDICATORS = 40
PARAMETERS = 10_000
DISTINCT_PARAMETERS = 2_500
FEATURE_CELLS = 10_000_000
REFERENCES_PER_NODE = 40
REFERENCES = 200
STATEMENTS = 300
CARDS = 1_000
CLASSES = 12
EXAMPLES = 100
GROUPS = 60
MAGNITUDE = 1e100
SCENARIOS = 20
PEOPLE = 500
PANEL_CELLS = 10_000_000
PERSON_WEIGHT = 1e9
COMMENT = 2_000
ANSWER_BYTES = 50_000
SAMPLES = 100_000
SAMPLE_CELLS = 100_000_000
PAIRWISE_UNITS = 600
MAP_POINTS = 60_000
STUDY_BYTES = 150_000_000


def check(count: int, limit: int, what: str, remedy: str) -> None:
    if count > limit:
        raise DorError(f"There are {count:,} {what}, and the limit is {limit:,}. {remedy}")
