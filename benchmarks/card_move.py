"""From a card moved to the redrawn ranking, against a bare Streamlit page's rerun on a button, inside Chromium."""

import tempfile
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.cold_start import started
from benchmarks.studies import europe
from dor_core import Study, load_example
from tests.browser.card_table import CardTable
from tests.browser.harness import Visitor, chromium, serve

_BARS = "document.querySelector('.js-plotly-plot')?.data?.[0].y[0]"
_STAMP = "document.querySelector('.ranks{}')?.dataset.study"
# From the release of the pointer to the end of the first frame in which each of the expressions has a new value.
_STOPWATCH = """expressions => {
    window.waits = expressions.map(() => null);
    expressions.forEach((expression, place) => {
        const read = new Function(`return ${expression}`), before = read();
        addEventListener('pointerup', ({ timeStamp }) => {
            const look = () => (read() ?? before) === before
                ? requestAnimationFrame(look)
                : setTimeout(() => window.waits[place] = (performance.now() - timeStamp) / 1000);
            look();
        }, { once: true, capture: true });
    });
}"""


def run(eu: Path | None = None, rounds: int = 9) -> None:
    with chromium() as browser, started(bare=True) as address:
        bare = browser.new_page()
        bare.goto(address)
        bare.locator(".js-plotly-plot .point").first.wait_for(state="attached")
        for study in (load_example(), europe(eu)):
            for reading in ("literal", "fallible"):
                waits = _take_turns(browser, bare, study.replace(inference=reading), rounds)
                button, first, final = (median(column) for column in zip(*waits, strict=True))
                print(
                    f"{study.title}, {reading}: redrawn after {first:.2f} s, against {button:.2f} s: "
                    f"{first / button:.1f} times as long; refined after {final:.2f} s (medians of {rounds})",
                    flush=True,
                )


def _take_turns(browser: Any, bare: Any, study: Study, rounds: int) -> list[list[float]]:
    """The first round is not counted, since it may wait for imports."""
    with tempfile.TemporaryDirectory() as folder:
        study.save(path := Path(folder) / "study.json")
        with serve(folder, DOR_START_STUDY=str(path)) as server:
            visitor = Visitor(browser, server.url)
            visitor.open("judgements")
            waits = [[*_press(bare), *_move(CardTable(visitor))] for _ in range(1 + rounds)]
            visitor.close()
    return waits[1:]


def _press(page: Any) -> list[float]:
    page.evaluate(_STOPWATCH, [_BARS])
    page.get_by_role("button", name="Again").click()
    waits = _read(page)
    page.wait_for_timeout(500)
    return waits


def _move(table: CardTable) -> list[float]:
    """Drag the second card off the table. A blank card is added first, so that the server has not seen the result."""
    table.gap(1).get_by_role("button", name="Add a blank card").click()
    table.settle()
    table.page.evaluate(_STOPWATCH, [_STAMP.format(""), _STAMP.format(":not(.rough)")])
    table.drag(table.order()[1][0], table.root.locator(".hand"))
    waits = _read(table.page)
    table.root.get_by_role("button", name="Undo the last move").click()
    table.settle()
    return waits


def _read(page: Any) -> list[float]:
    return page.wait_for_function("!waits.includes(null) && waits", polling=100, timeout=30_000).json_value()
