"""The calls that give a result."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from typing import Any

import networkx as nx

from . import _library
from ._build import Groups, Weight
from ._calls import Call
from ._errors import InputError
from ._instance import Instance
from ._result import Result
from ._routes import Routes, table, without_table
from ._values import File, Number, load, source


def _instance(
    graph: nx.Graph | Instance, groups: Any, weight: Weight, packets: Mapping[Any, Number] | None
) -> Instance:
    if not isinstance(graph, Instance):
        return Instance(graph, groups, weight, packets)
    if groups is None and packets is None and weight == "weight":
        return graph._current()
    if groups is None:
        groups, packets = graph.groups, graph.packets if packets is None else packets
    return Instance(graph.graph, groups, weight, packets)


def _shift(graph: object, groups: Any, last: Any, what: str) -> tuple[Any, Any]:
    """After an instance, which has its own groups, the last argument may come second."""
    if isinstance(graph, Instance) and last is None:
        groups, last = None, groups
    if last is None:
        raise TypeError(f"the argument {what!r} is missing")
    return groups, last


def _run(function: Callable[..., None], instance: Instance, call: Call, *inputs: Any) -> Result:
    network = instance._handle
    values = (network, *inputs, call.options)
    handle = call.run(
        lambda: _library.create(function, _library.result_free, *values, needs=network)
    )
    return Result(instance._snapshot(), handle)


def solve(
    G: nx.Graph | Instance,
    groups: Groups | None = None,
    weight: Weight = "weight",
    packets: Mapping[Any, Number] | None = None,
    proof: str = "tight",
    *,
    method: str = "auto",
    max_ratio: Number | str | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Result:
    """Routes all groups, and proves how close to optimal that is.

    Args:
        G: An undirected networkx graph or multigraph with any nodes; or an `Instance`.
        groups: `{name: (terminals, packets)}`, or just the terminals of a Steiner tree. A group's
            packets are a list, or `{name: weight}`.
        weight: The edge attribute that holds costs, a function `(u, v, data)`, or None for unit
            costs. A graph in which no edge has a "weight" has unit costs too, with a warning if
            its edges have other numbers.
        packets: `{name: weight}` for all packets that no group gives a weight. Without it, those
            weigh 1.
        proof: "basic", "tight", or "optimal" to search until the optimum is proved.
        method: "auto", "primal-dual", "top-down" or "spanner".
        max_ratio: The claim that `proved` reports on, or "none". The default is 2 for laminar
            demands, and otherwise none.
        time_limit: Seconds after which the best verified result is returned.
        threads: The default is one for each processor. The result does not depend on it.

    Raises:
        InputError: An argument cannot be used. The message names the item.
        InfeasibleError: A group's terminals are disconnected.
        LimitError: A limit was reached before there was a result.
    """
    call = Call(method, proof, max_ratio, time_limit, threads)
    return _run(_library.solve, _instance(G, groups, weight, packets), call)


def audit(
    G: nx.Graph | Instance,
    groups: Groups | Routes | File | None = None,
    routes: Routes | Result | File | None = None,
    weight: Weight = "weight",
    packets: Mapping[Any, Number] | None = None,
    proof: str = "tight",
    *,
    max_ratio: Number | str | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Result:
    """Verifies another solver's routes, and proves how far from optimal they can be.

    `routes` is `{name: edges}`, where the edges are `(u, v)` pairs or a graph. If all groups want
    the same packets, the edges alone will do. In a multigraph a pair means its cheapest edge, and
    `(u, v, key)` a given one. A file of routes is read as the program reads it.

    Wrong routes raise nothing: the result is not `valid`, and its `findings` say why. The other
    arguments are as for `solve`.
    """
    groups, routes = _shift(G, groups, routes, "routes")
    call = Call("auto", proof, max_ratio, time_limit, threads)
    instance = _instance(G, groups, weight, packets)
    given: Any = routes.routes if isinstance(routes, Result) else routes
    if isinstance(given, (str, os.PathLike)) or hasattr(given, "read"):
        return _run(_library.audit, instance, call, load(given))
    text = source("routes", table(instance, given))
    try:
        result = _run(_library.audit, instance, call, text)
    except InputError as fault:
        raise InputError(without_table(str(fault))) from None
    result.findings = [f._replace(message=without_table(f.message)) for f in result.findings]
    return result


def check(
    G: nx.Graph | Instance,
    groups: Groups | File | bytes | Result | None = None,
    certificate: File | bytes | Result | None = None,
    weight: Weight = "weight",
    packets: Mapping[Any, Number] | None = None,
    *,
    max_ratio: Number | str | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Result:
    """Verifies a certificate, given as its text, a path, an open file or a result.

    A certificate numbers the edges, so give the graph or instance that it was made for. A false one
    raises nothing: the result is not `valid`. The other arguments are as for `solve`.
    """
    groups, given = _shift(G, groups, certificate, "certificate")
    call = Call("auto", "basic", max_ratio, time_limit, threads)
    given = given.certificate if isinstance(given, Result) else given
    given = given.encode() if isinstance(given, str) and "\n" in given else given
    text = source("certificate", given) if isinstance(given, bytes) else load(given)
    return _run(_library.check, _instance(G, groups, weight, packets), call, text)


def lp(
    G: nx.Graph | Instance,
    groups: Groups | None = None,
    weight: Weight = "weight",
    packets: Mapping[Any, Number] | None = None,
    proof: str = "tight",
    *,
    directed: bool = False,
    integer: bool = False,
    max_ratio: Number | str | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Result:
    """Solves the cut LP exactly, or with `directed` its stronger form. The result's `lp` has it.

    With `integer`, it proves the optimal routing too, and any `proof` above "basic" keeps that
    proof in the certificate. The other arguments are as for `solve`.
    """
    call = Call("auto", proof, max_ratio, time_limit, threads)
    call.options.directed, call.options.integer = directed, integer
    call.options.proof = call.options.proof if integer else 0
    return _run(_library.lp, _instance(G, groups, weight, packets), call)
