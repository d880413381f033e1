"""GraphML, with its defaults applied and with yEd's positions."""

import re
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from greedyscope.errors import InputError
from greedyscope.readers import bounds
from greedyscope.readers.graphs.graph import Attributes, Graph
from greedyscope.readers.tables.cells import Exact, number

_NUMERIC = ("int", "long", "float", "double")


def recognises(text: str) -> bool:
    return text.lstrip().startswith("<") and bool(re.search(r"<(\w+:)?graphml\b", text[:100_000]))


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _children(element: Element, tag: str) -> list[Element]:
    return [child for child in element if _tag(child) == tag]


def parse(text: str, place: str, notes: list[str]) -> Graph:
    bounds.check_size(place, text.count("<node "), text.count("<edge "))
    bounds.check_bulk(place, text.count("<") - text.count("</"), "elements", each=12)
    try:
        # The text is decoded already, so a declared encoding no longer applies.
        root = fromstring(re.sub(r"^\s*<\?xml[^>]*\?>", "", text))
    except DefusedXmlException:
        raise InputError(
            f"{place} declares XML entities, which are refused. Remove its DOCTYPE."
        ) from None
    except (ParseError, ValueError) as error:
        raise InputError(f"{place} is not well-formed XML ({error}). Export it again.") from None
    _check_depth(root, place)
    graphs = _children(root, "graph")
    if not graphs:
        raise InputError(f"{place} has no <graph>. Export it again.")
    if len(graphs) > 1:
        notes.append(f"{place} holds {len(graphs)} graphs, of which the first is read.")
    keys = {key.get("id", ""): key for key in _children(root, "key")}
    defaults = {
        kind: {
            _name(key): _value(key, default)
            for key in keys.values()
            if key.get("for", "all") in (kind, "all")
            for default in _children(key, "default")
        }
        for kind in ("graph", "node", "edge")
    }
    graph = Graph(about=defaults["graph"] | _data(graphs[0], keys))
    for element in graphs[0].iter():
        tag = _tag(element)
        if tag == "hyperedge":
            raise InputError(f"{place} has a hyperedge. Replace it by edges with two ends each.")
        if tag == "node":
            graph.nodes.append((element.get("id"), defaults[tag] | _data(element, keys)))
        elif tag == "edge":
            own: Attributes = {"id": element.get("id")} if element.get("id") else {}
            data = own | defaults[tag] | _data(element, keys)
            graph.edges.append((element.get("source"), element.get("target"), data))
    return graph


def _check_depth(root: Element, place: str) -> None:
    level = [root]
    for _ in range(bounds.deepest()):
        if not (level := [child for element in level for child in element]):
            return
    raise bounds.too_deep(f"{place}: elements")


def _name(key: Element) -> str:
    return key.get("attr.name") or key.get("id", "")


def _value(key: Element | None, data: Element) -> object:
    text = data.text or ""
    if key is not None and key.get("attr.type") in _NUMERIC:
        value = number(Exact(text.strip()), "point")
        return (
            text
            if value is None or "," in text or key.get("attr.type") in ("int", "long")
            else value
        )
    return text


def _data(element: Element, keys: dict[str, Element]) -> Attributes:
    found: Attributes = {}
    for data in _children(element, "data"):
        key = keys.get(data.get("key", ""))
        if len(data) == 0:
            found[data.get("key", "") if key is None else _name(key)] = _value(key, data)
        for part in data.iter():
            if _tag(part) == "Geometry":
                # yEd's y points down.
                y = number(part.get("y", ""), "point")
                found |= {"x": part.get("x"), "y": y and -y}
            elif _tag(part) in ("NodeLabel", "EdgeLabel") and (part.text or "").strip():
                found.setdefault("label", part.text)
    return found
