"""XPath's data model over lxml elements, and its axes. Whatever takes more than a moment is charged first."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from operator import attrgetter
from typing import Any, Final, Literal, TypeAlias

from lxml import etree

from ..datatypes.paths import XPathExpression
from ..limits import CHARACTERS_A_UNIT, NODES_A_UNIT
from ..xml.legacy_request_reader import is_resource_content
from ..xml.namespaces import XML
from ..xml.request_writer import with_markup

Kind: TypeAlias = Literal[
    "document-node", "element", "attribute", "namespace", "text", "comment", "processing-instruction"
]


class Node:
    """`name` is in lxml's {uri}local form. `value` is the text of a node that cannot have children.

    `document.nodes[index + 1 : end]` are its descendants. Attributes and namespaces are not in that list: they have
    their element's index, and a `rank` that puts them after it.
    """

    __slots__ = ("children", "document", "end", "index", "kind", "name", "parent", "rank", "value")

    def __init__(self, document: Document, kind: Kind, parent: Node | None, name: str = "", value: str = "") -> None:
        self.document = document
        self.kind = kind
        self.parent = parent
        self.name = name
        self.value = value
        self.children: list[Node] = []
        self.index = self.end = self.rank = 0

    @property
    def local_name(self) -> str:
        return self.name.rpartition("}")[2]

    @property
    def uri(self) -> str:
        return self.name.rpartition("}")[0][1:]

    def qualified_name(self) -> str:
        prefix = None
        if self.kind == "element":
            prefix = self.document.elements[self].prefix
        elif self.parent and (uri := self.uri):
            bindings = self.parent.namespaces()
            self.document.pass_over(len(bindings))
            prefix = next((binding.name for binding in bindings if binding.name and binding.value == uri), None)
        return f"{prefix}:{self.local_name}" if prefix else self.local_name

    def text(self) -> str:
        """The string value."""
        if not self.children:
            self.document.spend(len(self.value) // CHARACTERS_A_UNIT)
            return self.value
        self.document.pass_over(self.end - self.index)
        pieces = [node.value for node in self.descendants() if node.kind == "text"]
        self.document.spend(sum(map(len, pieces)) // CHARACTERS_A_UNIT)
        return "".join(pieces)

    def descendants(self) -> Sequence[Node]:
        return self.document.nodes[self.index + 1 : self.end]

    def ancestors(self) -> Sequence[Node]:
        """Nearest first."""
        found = []
        node = self.parent
        while node:
            found.append(node)
            node = node.parent
        return found

    def attributes(self) -> Sequence[Node]:
        return self.document.properties(self, "attribute") if self.kind == "element" else ()

    def namespaces(self) -> Sequence[Node]:
        return self.document.properties(self, "namespace") if self.kind == "element" else ()

    def attribute(self, name: str) -> str | None:
        attributes = self.attributes()
        self.document.pass_over(len(attributes))
        return next((node.text() for node in attributes if node.name == name), None)


class Document:
    """An element, with the comments and processing instructions beside it, as a document of its own (7.3.7)."""

    def __init__(self, element: etree._Element, spend: Callable[[int], None]) -> None:
        self.spend = spend
        self.root = Node(self, "document-node", None)
        self.nodes = [self.root]
        self.elements: dict[Node, etree._Element] = {}
        self.patterns: dict[object, Any] = {}
        """The regular expressions that paths over this document have compiled."""
        self.selections: dict[tuple[XPathExpression, Node | None], list[Node]] = {}
        """What paths have selected, each from the document or from a node."""
        self._properties: dict[tuple[Node, Kind], list[Node]] = {}
        # lxml copies a URI into every name that uses it, so these two say what reading names can cost.
        self._declarations = len(element.nsmap)
        self._longest_uri = max(map(len, element.nsmap.values()), default=0)

        for item in with_markup(element):
            if item is element:
                self._add_tree(element)
            else:
                self._add_markup(item, self.root)
        self.root.end = len(self.nodes)
        [self.top] = [node for node in self.root.children if node.kind == "element"]
        if is_resource_content(element):
            self.root = self.top
            self.root.kind, self.root.name, self.root.parent = "document-node", "", None

    def pass_over(self, count: int) -> None:
        self.spend(1 + count // NODES_A_UNIT)

    def properties(self, owner: Node, kind: Kind) -> list[Node]:
        """An element's attribute or namespace nodes, which are made when a path first looks at them."""
        if (owner, kind) not in self._properties:
            element = self.elements[owner]
            each = 2 + self._longest_uri // CHARACTERS_A_UNIT
            if kind == "attribute":
                # lxml finds each value by searching all the attributes.
                count = len(element.attrib)
                self.spend(2 + count * (each + count // 100))
                pairs, first_rank = element.items(), self._declarations + 2
            else:
                self.spend(2 + self._declarations * each)
                bound = [(prefix or "", uri) for prefix, uri in element.nsmap.items() if uri]
                pairs, first_rank = [("xml", XML), *bound], 1
            nodes = [Node(self, kind, owner, name, value) for name, value in pairs]
            self.spend(sum(len(node.value) for node in nodes) // CHARACTERS_A_UNIT)
            for rank, node in enumerate(nodes, first_rank):
                node.index, node.end, node.rank = owner.index, owner.index + 1, rank
            self._properties[owner, kind] = nodes
        return self._properties[owner, kind]

    def _add_tree(self, top: etree._Element) -> None:
        parent = self.root
        for event, item in etree.iterwalk(top, events=("start", "end", "comment", "pi", "start-ns")):
            if isinstance(item, tuple):
                self.spend(1)
                self._declarations += 1
                self._longest_uri = max(self._longest_uri, len(item[1]))
            elif item is None:
                continue
            elif event == "start":
                parent = self._add("element", parent, str(item.tag))
                self.elements[parent] = item
                self._add_text(item.text, parent)
            elif event != "end":
                # iterwalk also visits the markup beside an element that is the root of its tree.
                if parent is not self.root:
                    self._add_markup(item, parent)
                    self._add_text(item.tail, parent)
            elif parent.parent:
                parent.end = len(self.nodes)
                parent = parent.parent
                if item is not top:
                    self._add_text(item.tail, parent)

    def _add_markup(self, item: etree._Element, parent: Node) -> None:
        if isinstance(item, etree._ProcessingInstruction):
            self._add("processing-instruction", parent, item.target, item.text or "")
        else:
            self._add("comment", parent, value=item.text or "")

    def _add_text(self, text: str | None, parent: Node) -> None:
        if text:
            self._add("text", parent, value=text)

    def _add(self, kind: Kind, parent: Node, name: str = "", value: str = "") -> Node:
        # This text is only copied, which is far quicker than whatever a path then does with it.
        self.spend((4 if kind == "element" else 2) + (len(name) + len(value)) // (4 * CHARACTERS_A_UNIT))
        node = Node(self, kind, parent, name, value)
        node.index = len(self.nodes)
        node.end = node.index + 1
        self.nodes.append(node)
        parent.children.append(node)
        return node


document_order: Final = attrgetter("index", "rank")


def in_document_order(nodes: Iterable[Node]) -> list[Node]:
    """The nodes without duplicates, as a path gives them."""
    return sorted(set(nodes), key=document_order)


def _siblings(node: Node, following: bool) -> Sequence[Node]:
    if node.parent is None or node.rank:
        return ()
    siblings = node.parent.children
    node.document.pass_over(len(siblings))
    place = siblings.index(node)
    return siblings[place + 1 :] if following else siblings[:place][::-1]


def _preceding(node: Node) -> Sequence[Node]:
    return [other for other in reversed(node.document.nodes[: node.index]) if other.end <= node.index]


# Each axis gives its nodes nearest first, which is the order in which predicates count them.
AXES: Final[dict[str, Callable[[Node], Sequence[Node]]]] = {
    "self": lambda node: (node,),
    "child": attrgetter("children"),
    "parent": lambda node: (node.parent,) if node.parent else (),
    "attribute": Node.attributes,
    "namespace": Node.namespaces,
    "descendant": Node.descendants,
    "descendant-or-self": lambda node: (node, *node.descendants()),
    "ancestor": Node.ancestors,
    "ancestor-or-self": lambda node: (node, *node.ancestors()),
    "following-sibling": lambda node: _siblings(node, following=True),
    "preceding-sibling": lambda node: _siblings(node, following=False),
    "following": lambda node: node.document.nodes[node.end :],
    "preceding": _preceding,
}
