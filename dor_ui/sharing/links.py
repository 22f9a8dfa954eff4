"""The links that the Share page offers."""

import html
from urllib.parse import urlencode, urlsplit

from dor_ui.steps import STEPS


def root_of(url: str) -> str:
    """The dashboard's own address, from that of any of its pages. It holds behind a proxy and under a sub-path."""
    parts = urlsplit(url)
    above, _, last = parts.path.rpartition("/")
    path = above if any(step.name == last for step in STEPS) else parts.path.rstrip("/")
    return f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{path}" if parts.netloc else ""


def is_local(root: str) -> bool:
    return urlsplit(root).hostname in ("localhost", "127.0.0.1", "::1", "0.0.0.0")


def to_page(root: str, page: str, query: dict[str, str]) -> str:
    return f"{root}/{'' if page == STEPS[0].name else page}?{urlencode(query)}"


def to_root(root: str, query: dict[str, str]) -> str:
    return to_page(root, STEPS[0].name, query)


def frame(link: str, title: str) -> str:
    """HTML for another site."""
    name = html.escape(" ".join(title.split()) or "Ranking")
    return f'<iframe src="{html.escape(link)}" title="{name}" width="100%" height="900" style="border: 0"></iframe>'
