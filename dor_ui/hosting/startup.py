"""What the server does as it starts, so that its first visitor does not wait for it."""

import gc
import logging
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from importlib import import_module
from threading import Lock, Thread

log = logging.getLogger("dor")
_SLOW_IMPORTS = ("dor_ui.layout", "dor_core.figures", "dor_core.findings", "linopy")
_importing = Lock()


@asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    stay_offline()
    # In the background: the browser needs a second or two to load its scripts anyway.
    Thread(target=_prepare, name="dor-warm-up", daemon=True).start()
    yield


def stay_offline() -> None:
    """Before it refuses a foreign origin, Streamlit looks up this machine's addresses outside. No setting stops it."""
    try:
        from streamlit import net_util
    except ImportError:
        log.warning("This Streamlit may look up the machine's address outside. Install the version that DOR names.")
    else:
        net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]


def import_libraries() -> None:
    """One thread at a time: two that enter a large library by different doors can each find it half imported."""
    with _importing:
        for name in _SLOW_IMPORTS:
            import_module(name)


def _prepare() -> None:
    import_libraries()
    warm_up()
    # Streamlit collects garbage after every run, and going through the libraries each time took longer than a page.
    gc.collect()
    gc.freeze()


def warm_up() -> None:
    """Chart the opening study, and tell the host of any bad setting."""
    from dor_core import DorError, figures, findings
    from dor_core.store import settings
    from dor_ui.hosting import host

    try:
        host.read_secrets()
        study, analyses = host.opening_study(), host.analyses()
        with suppress(DorError):  # The page explains why a study has no result.
            analysis = analyses.get(study)
            findings.summary(analysis, study.criteria.name)
            figures.ranking(analysis, study.criteria.name).figure.to_json()
        if settings.storage_is_on():
            host.store().usage()
    except DorError as error:
        log.warning("%s", error)
