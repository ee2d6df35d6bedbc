"""Planted faults are found, and counts agree with ones made here."""

import gc
import threading
import unittest
from fractions import Fraction

import covroute
import networkx as nx


def spanning(graph, groups):
    return {name: nx.minimum_spanning_tree(graph) for name in groups}


class Stress(unittest.TestCase):
    def test_a_violation_comes_with_its_proof(self):
        found = covroute.stress(spanning, kind="tree", hunt=True).finding
        gc.collect()
        graph, groups, _ = found.instance
        self.assertEqual((found.outcome, len(graph)), ("violation", 3))
        self.assertEqual(covroute.audit(found.instance, spanning(graph, groups)).cost, found.cost)
        self.assertGreater(found.cost, 2 * covroute.check(found.instance, found.better).cost)

    def test_an_exception_is_a_finding_with_its_instance(self):
        def fragile(graph, groups, packets):
            self.assertIs(threading.current_thread(), threading.main_thread())
            if len(graph) > 4:
                raise KeyError("too large")
            return covroute.solve(graph, groups, packets=packets)

        report = covroute.stress(fragile, count=5)
        self.assertEqual((report.verdict, report.outcomes), ("crash", {"crash": 5}))
        self.assertEqual(len(report.finding.instance.graph), 5)
        self.assertEqual(report.finding.message, "KeyError: 'too large'")
        self.assertIsInstance(report.finding.exception, KeyError)

    def test_wrong_answers(self):
        for answer, verdict in [([], "invalid"), ([(1, 1000)], "invalid"), (None, "crash")]:
            report = covroute.stress(lambda G, terminals: answer, count=2, shrink=False)
            self.assertEqual(report.outcomes, {verdict: 2})
        self.assertRaises(TypeError, covroute.stress, lambda G: G)
        self.assertRaises(covroute.InputError, covroute.stress, spanning, kind="trees")
        self.assertRaises(covroute.InputError, covroute.stress, spanning, max_ratio="half")

    def test_a_method_on_given_instances(self):
        hub = covroute.generate("hub")
        report = covroute.stress("primal-dual", instances=[hub], shrink=False)
        self.assertEqual((report.verdict, report.worst_ratio), ("violation", Fraction(604, 213)))
        self.assertEqual(report.worst.instance.groups, hub.groups)

    def test_each_instance_on_the_graphs_is_run_once(self):
        seen = []

        def record(graph, groups):
            costs = tuple(sorted(graph.edges(data="weight")))
            seen.append((len(graph), costs, *(tuple(g.terminals) for g in groups.values())))
            return spanning(graph, groups)

        graphs = [nx.graph_atlas(index) for index in (*range(1, 8), 11)]
        sets = [sum(2 ** len(c) - len(c) - 1 for c in nx.connected_components(g)) for g in graphs]
        total = sum(t**2 * 2 ** len(g.edges) for t, g in zip(sets, graphs))
        report = covroute.stress(
            record, graphs=graphs, kind="chain", costs=[1, 3], max_ratio="none"
        )
        self.assertEqual((report.count, len(seen), len(set(seen))), (total, total, total))
        self.assertEqual((report.complete, report.outcomes), (True, {"passed": total}))
