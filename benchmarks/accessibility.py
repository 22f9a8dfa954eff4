"""Run axe on every page and tab of the dashboard, and on the report and the brief, in light and dark.

It needs axe.min.js, from the npm package axe-core.
"""

import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from dor_core import analyze, load_example
from dor_core.reports import html_brief, html_report
from dor_ui.steps import STEPS
from tests.browser.harness import Visitor, chromium, serve

# Each fault with the part that holds it: Streamlit's name for it, or the tag in a document.
AUDIT = """async () => (await axe.run({elementRef: true, resultTypes: ['violations']})).violations.flatMap(rule =>
    rule.nodes.map(({element, html, any}) => [
        `${rule.id} (${rule.impact})`,
        element.closest('[data-testid]')?.dataset.testid ?? element.localName,
        `${html.slice(0, 160)} ${any[0]?.message ?? ''}`,
    ]))"""


def views(visitor: Any, folder: Path) -> Iterator[str]:
    """Bring each view on screen in turn, and give its name."""
    for step in STEPS:
        tabs = visitor.open("" if step is STEPS[0] else step.name).get_by_role("tab")
        yield step.name
        for place in range(1, tabs.count()):
            tabs.nth(place).click()
            visitor.settle()
            yield f"{step.name}/{tabs.nth(place).inner_text()}"
    analysis = analyze(load_example())
    for name, document in (("report.html", html_report(analysis)), ("brief.html", html_brief(analysis, "Marche"))):
        (folder / name).write_text(document, encoding="utf-8")
        visitor.context.unroute_all()
        visitor.page.goto((folder / name).as_uri())
        visitor.page.locator("body[data-drawn]").wait_for()
        yield name


def run(axe: Path) -> None:
    script = axe.read_text(encoding="utf-8")
    found: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
    seen = 0
    with tempfile.TemporaryDirectory() as folder, serve(folder) as server, chromium() as browser:
        for scheme in ("light", "dark"):
            visitor = Visitor(browser, server.url, color_scheme=scheme)
            for name in views(visitor, Path(folder)):
                seen += 1
                visitor.page.evaluate(script)
                for rule, part, example in visitor.page.evaluate(AUDIT):
                    found[rule, part][f"{name} ({scheme})"] = example
            visitor.close()
    print(f"{seen} views, {len(found)} kinds of violation")
    for (rule, part), places in sorted(found.items()):
        place, example = next(iter(places.items()))
        print(f"{rule} in {part}, on {len(places)} views, such as {place}:\n    {example}")
