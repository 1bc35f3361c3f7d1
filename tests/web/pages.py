"""Reads the console's pages, and follows their links and forms, as a browser would."""

from html.parser import HTMLParser

_VOID = {"input", "img", "meta", "link", "br"}


class Element:
    def __init__(self, tag, attributes):
        self.tag, self.attributes, self.children = tag, dict(attributes), []

    def __getitem__(self, name):
        return self.attributes.get(name)

    @property
    def text(self):
        parts = (child if isinstance(child, str) else child.text for child in self.children)
        return " ".join(" ".join(parts).split())

    def all(self, tag=None):
        found = []
        for child in self.children:
            if isinstance(child, Element):
                found += [child] * (tag in (None, child.tag)) + child.all(tag)
        return found

    def part(self, name):
        return next(element for element in self.all() if element["id"] == name)

    def rows(self):
        return [row.text for body in self.all("tbody") for row in body.all("tr")]


class _Parser(HTMLParser):
    def __init__(self, root):
        super().__init__()
        self.open = [root]

    def handle_starttag(self, tag, attributes):
        self.open[-1].children.append(element := Element(tag, attributes))
        if tag not in _VOID:
            self.open.append(element)

    def handle_endtag(self, tag):
        assert self.open.pop().tag == tag, f"</{tag}> closes another element"

    def handle_data(self, data):
        self.open[-1].children.append(data)


class Page(Element):
    def __init__(self, client, response):
        super().__init__("document", {})
        self.client, self.response, self.status = client, response, response.status_code
        _Parser(self).feed(response.text)

    def click(self, words):
        return visit(self.client, next(a["href"] for a in self.all("a") if a.text == words))

    def form(self, button):
        """The address and fields of the form that has this button."""
        form = next(f for f in self.all("form") if button in [b.text for b in f.all("button")])
        fields = {i["name"]: i["value"] or "" for i in form.all("input") if i["type"] != "file"}
        for select in form.all("select"):
            chosen = [o["value"] for o in select.all("option") if "selected" in o.attributes]
            fields[select["name"]] = "".join(chosen)
        return form["action"], fields

    def press(self, button, files=None, **values):
        action, fields = self.form(button)
        return Page(self.client, self.client.post(action, data=fields | values, files=files))


def visit(client, address, **query):
    return Page(client, client.get(address, params=query or None))
