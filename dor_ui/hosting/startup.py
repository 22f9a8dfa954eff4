"""What the server does as it starts, so that its first visitor does not wait for it."""

import gc
import logging
import sys
import time
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager, suppress
from importlib import import_module
from pathlib import Path
from threading import Event, Lock, Thread

import streamlit

from dor_core.errors import DorError

log = logging.getLogger("dor")
_FOR_THE_FIRST_PAGE = ("dor_ui.layout", "dor_core.figures", "dor_core.findings", "linopy")
_FOR_THE_FIRST_EDIT = ("dor_core.analysis.fallible", "dor_core.advice")
_FIRST_PAGE_SECONDS = 4
"""How long the rest waits, so that the first page has the processor to itself."""
_QUICK_SWITCH_SECONDS = 0.0005
_importing, _imported = Lock(), Event()


@asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    stay_offline()
    # xarray imports Dask if it can, only to see whether an array is Dask's. None here ever is.
    sys.modules.setdefault("dask", None)  # type: ignore[arg-type]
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


def is_ready() -> bool:
    """Whether a page can start without waiting for imports."""
    return _imported.is_set()


def import_libraries() -> None:
    """One thread at a time: two that enter a large library by different doors can each find it half imported."""
    with _importing:
        for name in _FOR_THE_FIRST_PAGE:
            import_module(name)
    _imported.set()


def chart_script() -> str:
    """HTML that has the browser load Plotly, which takes it as long as the imports take the server."""
    folder = Path(streamlit.__file__).parent / "static" / "static" / "js"
    # If Streamlit renames the file, the browser merely loads it later.
    imports = "".join(
        f"import('./static/js/{path.name}').catch(() => {{}});" for path in folder.glob("PlotlyChart.*.js")
    )
    return f"<script>{imports}</script>"


def _prepare() -> None:
    with _in_a_hurry():
        import_libraries()
    warm_up()
    time.sleep(_FIRST_PAGE_SECONDS)
    check_store()
    _load_the_rest()
    # Streamlit collects garbage after every run, and going through the libraries each time took longer than a page.
    gc.collect()
    gc.freeze()


@contextmanager
def _in_a_hurry() -> Iterator[None]:
    """Imports leave little garbage. And the browser's hundred requests for scripts each wait for the interpreter."""
    usual = sys.getswitchinterval()
    sys.setswitchinterval(_QUICK_SWITCH_SECONDS)
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
        sys.setswitchinterval(usual)


@contextmanager
def _telling_the_host() -> Iterator[None]:
    try:
        yield
    except DorError as error:
        log.warning("%s", error)


@_telling_the_host()
def warm_up() -> None:
    """Chart the opening study, and check the settings."""
    from dor_core import figures, findings, maps
    from dor_core.store import settings
    from dor_ui.hosting import host

    host.read_secrets()
    study, analyses = host.opening_study(), host.analyses()
    with suppress(DorError):  # The page explains why a study has no result.
        analysis = analyses.get(study)
        findings.headlines(analysis, study.criteria.name)
        figures.ranking(analysis, study.criteria.name).figure.to_json()
        maps.locate(study)
    settings.storage_is_on()


@_telling_the_host()
def check_store() -> None:
    from dor_core.store import settings
    from dor_ui.hosting import host

    if settings.storage_is_on():
        host.store().usage()


def _load_the_rest() -> None:
    from dor_core.compiled import Kernels

    with _importing:
        for name in _FOR_THE_FIRST_EDIT:
            import_module(name)
    for kernels in Kernels.every:
        kernels.get()
