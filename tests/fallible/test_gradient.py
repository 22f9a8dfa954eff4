import numpy as np
import pytest

from dor_core import analyze
from tests.fallible.small import EVERY_WAY, MODELS, NESTED, deck, said, small


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("firm", [[], [said("importance", comparisons=[["x", "z"]])]], ids=["free", "bound"])
def test_the_gradient_is_that_of_the_density(model, firm):
    classes = [{"criterion": "All", "names": ["High", "Low"], "examples": {"D": "High", "E": "Low"}}]
    study = small(*EVERY_WAY.values(), deck("CAB", [1, 2], "P"), *firm, tree=NESTED, model=model, classes=classes)
    posterior, random = analyze(study).engine.posterior, np.random.default_rng(0)
    at = posterior.start(6, random)
    step = 1e-6 * random.normal(size=at.shape)
    ahead, behind = posterior(at + step, 0.7), posterior(at - step, 0.7)
    rise = ahead.prior - behind.prior + 0.7 * (ahead.likelihood - behind.likelihood)
    assert 2 * (posterior(at, 0.7).gradient * step).sum(axis=0) == pytest.approx(rise, rel=1e-4, abs=1e-10)
