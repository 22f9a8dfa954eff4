import json
from html.parser import HTMLParser


class Page(HTMLParser):
    """The text, tags, addresses and charts of a document, as a parser that is not ours reads them."""

    def __init__(self, html):
        super().__init__()
        self.text, self.tags, self.addresses, self.charts, self._inside = "", set(), [], [], None
        self.feed(html)
        self.text = " ".join(self.text.split())

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self._inside = dict(attributes).get("type", tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        if self._inside == "application/json":
            self.charts.append(json.loads(data))
        elif self._inside not in ("script", "style"):
            self.text += f" {data}"

    def handle_endtag(self, tag):
        self._inside = None
