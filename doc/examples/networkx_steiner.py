#!/usr/bin/python3
"""Wraps networkx's steiner_tree as a PACE solver, for `covroute audit` and `covroute stress`.

Usage: networkx_steiner.py [FILE]

Reads a PACE or SteinLib file with integer costs, or standard input, and prints the tree.
"""

import fileinput
from collections.abc import Iterable

import networkx as nx
from networkx.algorithms.approximation import steiner_tree


def read_instance(lines: Iterable[str]) -> tuple[nx.Graph, list[int]]:
    graph = nx.Graph()
    terminals: list[int] = []
    for line in lines:
        keyword, *fields = line.upper().split() or [""]
        if keyword == "E":
            u, v, cost = map(int, fields)
            if not graph.has_edge(u, v) or cost < graph[u][v]["weight"]:
                graph.add_edge(u, v, weight=cost)
        elif keyword == "T":
            terminals.append(int(fields[0]))
    return graph, terminals


def main() -> None:
    graph, terminals = read_instance(fileinput.input())
    tree = steiner_tree(graph, terminals, weight="weight")
    print("VALUE", sum(cost for _, _, cost in tree.edges(data="weight")))
    for u, v in tree.edges():
        print(u, v)


if __name__ == "__main__":
    main()
