import streamlit as st

from dor_ui import current, layout
from dor_ui.judgements import models
from dor_ui.judgements.outcome import Outcome
from dor_ui.judgements.result import Result

study = current.study()
result = Result()

with result.left:
    layout.header(
        "How should the indicators add up?",
        "The weighted sum suits most studies. A more flexible model fits more judgements, but leaves more in doubt.",
    )
    models.choose(study)
    comparison = st.expander("Compare the four models on your judgements", key="compare_models", on_change="rerun")
    with st.expander("Expert settings"):
        models.settings(study)

with result.waiting, layout.progress():
    result.show_first_look(study, study.criteria.name)
    result.show(Outcome.of(study), study.criteria.name)
    if comparison.open:
        with comparison:
            models.compare(study)
