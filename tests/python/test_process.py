"""The package beside signals, threads and forks."""

import multiprocessing
import os
import pickle
import signal
import threading
import unittest

import covroute
import networkx as nx


def solve_seed(seed):
    return covroute.solve(covroute.generate("tree", seed=seed, vertices=30), threads=2)


class Process(unittest.TestCase):
    def test_another_thread_runs_and_interrupts(self):
        """Neither call would end within the hour, so the timer must run and its signal stop it."""
        hard = covroute.generate("general", vertices=900, groups=40)
        self.addCleanup(signal.signal, signal.SIGINT, signal.getsignal(signal.SIGINT))
        signal.signal(signal.SIGINT, signal.default_int_handler)
        for call in (
            lambda: covroute.solve(hard, time_limit=3600, threads=1),
            lambda: covroute.stress(lambda G, groups: G, kind="tree", count=10**12),
        ):
            timer = threading.Timer(0.15, os.kill, (os.getpid(), signal.SIGINT))
            with self.assertRaises(KeyboardInterrupt):
                timer.start()
                call()
            timer.join()
            self.assertEqual(threading.active_count(), 1)
        self.assertEqual(covroute.solve(nx.path_graph(3), [0, 2]).cost, 2)

    def test_results_come_back_from_forked_workers(self):
        here = [solve_seed(seed) for seed in range(3)]
        with multiprocessing.get_context("fork").Pool(2) as pool:
            there = pool.map(solve_seed, range(3))
        for ours, theirs in zip(here, there):
            self.assertEqual((ours.routes, ours.certificate), (theirs.routes, theirs.certificate))
            self.assertEqual(covroute.check(theirs.instance, theirs).cost, ours.cost)

    def test_an_empty_result_can_be_pickled(self):
        self.assertEqual(pickle.loads(pickle.dumps(covroute.solve(nx.Graph(), {}))).links, [])
