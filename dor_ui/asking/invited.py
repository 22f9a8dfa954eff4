"""What a room full of invited people all need at once. A version never changes, so each is worked out once."""

from functools import lru_cache

from dor_core import Study
from dor_core.advice.faces import Faces, card_faces
from dor_core.study.naming import with_names
from dor_ui.hosting import host


@lru_cache(maxsize=4)
def study_of(version: str) -> Study:
    """It never goes into an invited person's session."""
    return with_names(host.store().load(version))


@lru_cache(maxsize=64)
def faces_of(version: str, node: str, units: tuple[str, ...]) -> Faces:
    study = study_of(version)
    return card_faces(study, node, units, study.period_to_judge(node))
