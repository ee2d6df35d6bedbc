"""Checks a networkx graph and its groups, and hands them to the library's builder."""

from __future__ import annotations

import difflib
import inspect
import numbers
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping, Set
from ctypes import c_char_p
from decimal import Decimal
from typing import Any, NamedTuple, Union

import networkx as nx

from . import _library
from ._errors import InputError
from ._values import Number, fraction, name_for, spell, spell_amount

Edge = tuple[Any, ...]
Groups = Union[Mapping[Any, tuple[Iterable[Any], Any]], Iterable[Any]]
Member = tuple[list[Hashable], list[Hashable], Mapping[Any, Any]]
Weight = Union[Hashable, Callable[[Any, Any, dict[Any, Any]], Number], None]


class Labels(NamedTuple):
    """What the caller calls each item of an instance, in the library's order."""

    nodes: list[Hashable]
    edges: list[Edge]  # (u, v), or (u, v, key) in a multigraph
    packets: list[Hashable]
    groups: list[Hashable]


def _hint(typed: object, known: Iterable[object], closeness: float = 0.6) -> str:
    spelt = {str(item).lower(): item for item in known}
    near = difflib.get_close_matches(str(typed).lower(), spelt, 1, closeness)
    return f" (did you mean {spelt[near[0]]!r}?)" if near else ""


def _warn_of_unused_numbers(graph: nx.Graph) -> None:
    unused = {
        key: None
        for *_, data in graph.edges(data=True)
        for key, value in data.items()
        if isinstance(value, (numbers.Real, Decimal)) and not isinstance(value, bool)
    }
    if not unused:
        return
    # Python shows a warning once for each line, so it must point at the caller's.
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    choices = " or ".join(f"weight={key!r}" for key in unused)
    warnings.warn(
        f"no edge has a 'weight', so each costs 1; give {choices} for those costs, "
        "or weight=None to count hops",
        stacklevel=level,
    )


def _cost_of(graph: nx.Graph, weight: Weight) -> Callable[[Any, Any, dict[Any, Any]], Any]:
    if callable(weight):
        return weight
    if not isinstance(weight, Hashable):
        raise InputError("weight must name an edge attribute; give packets' weights as packets=")
    if weight is not None and any(weight in data for *_, data in graph.edges(data=True)):
        return lambda u, v, data: data.get(weight)
    attributes = {key for *_, data in graph.edges(data=True) for key in data}
    # The default may be absent, unless another attribute looks like a slip for it.
    hint = _hint(weight, attributes - {"height"}, 0.8 if weight == "weight" else 0.6)
    if weight is not None and graph.number_of_edges() and (weight != "weight" or hint):
        raise InputError(
            f"no edge has the attribute {weight!r}{hint}; for unit costs, give weight=None"
        )
    if weight is not None:
        _warn_of_unused_numbers(graph)
    return lambda u, v, data: 1


def _position(data: dict[Any, Any]) -> tuple[bytes | None, bytes | None]:
    """A position only serves pictures, so one that is not two numbers is passed over."""
    try:
        x, y = data["pos"]
        return spell(round(float(x), 9)), spell(round(float(y), 9))
    except (KeyError, TypeError, ValueError, OverflowError):
        return None, None


def _add_graph(
    builder: int, graph: nx.Graph, weight: Weight, labels: Labels
) -> dict[Hashable, bytes]:
    names: dict[Hashable, bytes] = {}
    taken: dict[bytes, int] = {}
    for node, data in graph.nodes(data=True):
        names[node] = name_for(node, taken)
        _library.builder_vertex(builder, names[node], *_position(data))
    labels.nodes.extend(names)
    cost_of = _cost_of(graph, weight)
    rows = graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges(data=True)
    for row in rows:
        edge, cost = row[:-1], cost_of(row[0], row[1], row[-1])
        if cost is None:
            what = "cost" if callable(weight) else f"{weight!r}; give every edge one, or none"
            raise InputError(f"edge {edge!r} has no {what}")
        try:
            text = spell_amount(cost)
        except InputError as fault:
            raise InputError(f"the cost of edge {edge!r}: {fault}") from None
        _library.builder_edge(builder, names[row[0]], names[row[1]], text)
        labels.edges.append(edge)
    return names


def _in_order(items: Iterable[Hashable]) -> list[Hashable]:
    """A set's order differs from one process to the next, and a result must not."""
    return sorted(items, key=repr) if isinstance(items, Set) else list(items)


def _unpack(name: Hashable, group: Any) -> Member:
    """A group's terminals and packets, and the weights that it gives."""
    try:
        terminals, packets = () if isinstance(group, Set) else group
        if isinstance(packets, str) or not isinstance(packets, Iterable):
            packets = [] if packets is None else [packets]
        weights = packets if isinstance(packets, Mapping) else {}
        if not isinstance(terminals, str):
            terminals, packets = _in_order(terminals), _in_order(packets)
            hash((*terminals, *packets))
            return terminals, packets, weights
    except (TypeError, ValueError):
        pass
    raise InputError(f"group {name!r} must be a pair of lists (terminals, packets), not {group!r}")


def _members(groups: Groups) -> dict[Hashable, Member]:
    # G.nodes is a mapping too, from each node to its attributes.
    if isinstance(groups, Mapping) and not isinstance(groups, nx.reportviews.NodeView):
        return {name: _unpack(name, group) for name, group in groups.items()}
    try:
        return {"terminals": _unpack("terminals", (groups, ["data"]))}
    except InputError:
        raise InputError(
            f"groups must be {{name: (terminals, packets)}} or a list of terminals, not {groups!r}"
        ) from None


def _merge_weights(sources: Iterable[tuple[str, Mapping[Any, Number]]]) -> dict[Hashable, bytes]:
    """Each packet's weight as text. Several places may give it, but only alike."""
    first: dict[Hashable, tuple[bytes, str, Number]] = {}
    for place, weights in sources:
        for packet, weight in weights.items():
            try:
                text = spell_amount(weight)
            except InputError as fault:
                raise InputError(f"the weight of packet {packet!r}: {fault}") from None
            known, origin, value = first.setdefault(packet, (text, place, weight))
            if known != text and fraction(known.decode()) != fraction(text.decode()):
                raise InputError(
                    f"packet {packet!r} weighs {value} in {origin} but {weight} in {place}; "
                    "a packet has one weight"
                )
    return {packet: text for packet, (text, _, _) in first.items()}


def _add_packets(builder: int, weights: Mapping[Hashable, bytes]) -> dict[Hashable, bytes]:
    taken: dict[bytes, int] = {}
    names = {packet: name_for(packet, taken) for packet in weights}
    for packet, weight in weights.items():
        try:
            _library.builder_packet(builder, names[packet], weight)
        except InputError as fault:
            raise InputError(f"the weight of packet {packet!r}: {fault}") from None
    return names


def _look_up(
    group: Hashable, kind: str, items: list[Hashable], names: dict[Hashable, bytes]
) -> tuple[Any, int]:
    for item in items:
        if item not in names:
            where = "the graph" if kind == "terminal" else "packets"
            raise InputError(
                f"group {group!r}: the {kind} {item!r} is not in {where}{_hint(item, names)}"
            )
    return (c_char_p * len(items))(*(names[item] for item in items)), len(items)


def _add_groups(
    builder: int,
    groups: Groups,
    weights: Mapping[Any, Number] | None,
    nodes: dict[Hashable, bytes],
    labels: Labels,
) -> None:
    members = _members(groups)
    sources = [(f"group {name!r}", given) for name, (_, _, given) in members.items() if given]
    defaults = {}
    if weights is None:
        defaults = {packet: b"1" for _, wanted, _ in members.values() for packet in wanted}
    elif hasattr(weights, "items"):
        sources.insert(0, ("packets", weights))
    else:
        raise InputError(f"packets must be {{name: weight}}, not {weights!r}")
    packets = _add_packets(builder, {**defaults, **_merge_weights(sources)})
    taken: dict[bytes, int] = {}
    for name, (terminals, wanted, _) in members.items():
        if not wanted:
            raise InputError(f"group {name!r} demands no packets")
        _library.builder_group(
            builder,
            name_for(name, taken),
            *_look_up(name, "terminal", terminals, nodes),
            *_look_up(name, "packet", wanted, packets),
        )
    labels.packets.extend(packets)
    labels.groups.extend(members)


def require_undirected(graph: object) -> None:
    if not isinstance(graph, nx.Graph):
        raise TypeError(f"expected a networkx graph, not {type(graph).__name__}")
    if graph.is_directed():
        raise InputError(
            f"the graph is a directed {type(graph).__name__}, and covroute's graphs are "
            "undirected; pass G.to_undirected() if that is what you mean"
        )


def build(
    graph: nx.Graph, groups: Groups, weight: Weight, packets: Mapping[Any, Number] | None
) -> tuple[_library.Handle, Labels]:
    require_undirected(graph)
    labels = Labels([], [], [], [])
    builder = _library.builder_new()
    try:
        _add_groups(builder, groups, packets, _add_graph(builder, graph, weight, labels), labels)
    except BaseException:
        _library.builder_discard(builder, None, None)
        raise
    return _library.create(_library.builder_finish, _library.instance_free, builder), labels
