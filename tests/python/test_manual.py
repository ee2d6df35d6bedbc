"""The manual's Python runs, and each `print(...)  # TEXT` in it prints TEXT."""

import contextlib
import doctest
import io
import os
import re
import unittest
from pathlib import Path

import covroute


class Manual(unittest.TestCase):
    def test_the_page(self):
        page = Path(os.environ["COVROUTE_SOURCE"], "doc/python.md").read_text(encoding="utf-8")
        blocks = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
        self.assertIn("steiner_tree", blocks[0])
        self.assertLess(len(blocks[0].splitlines()), 20)
        names = {}
        for block in blocks:
            with contextlib.redirect_stdout(io.StringIO()) as printed:
                exec(block, names)
            expected = re.findall(r"print\(.*\)  # (.*)", block)
            self.assertEqual(printed.getvalue().splitlines(), expected)

    def test_the_docstring(self):
        self.assertEqual(tuple(doctest.testmod(covroute)), (0, 3))
