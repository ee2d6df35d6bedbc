"""Random small networks, each with a family of certificates that pass up to some strength.

The heights and prices are arbitrary, so loads cross and overflow, and slacks are uneven. The
strength at which a certificate starts to fail then depends on the maximum flows, the distances
and the granularity.
"""

from fractions import Fraction

STRENGTHS = 4096


class Sample:
    def __init__(self, random):
        self.random = random
        self.vertices = [f"v{i}" for i in range(random.randint(3, 7))]
        ends = [(v, random.choice(self.vertices[:i])) for i, v in enumerate(self.vertices) if i]
        ends += [random.choices(self.vertices, k=2) for _ in range(random.randint(0, 5))]
        factor = random.choice([1, 1, 2, Fraction(3, 2)])
        self.edges = [(u, v, factor * random.randint(0, 6)) for u, v in ends]
        self.weights = {
            p: Fraction(random.randint(0, 5), 2) for p in "pqrs"[: random.randint(1, 4)]
        }
        self.groups = [
            (
                random.sample(self.vertices, random.choice([1, 2, 2, 2, 3])),
                self.some(list(self.weights)),
            )
            for _ in range(random.randint(1, 4))
        ]
        # Few packet sets, so that splits and blocks often speak of the same one.
        self.sets = [self.some(random.choice(self.groups)[1]) for _ in range(random.randint(1, 4))]
        self.crowded = random.random() < 0.2
        if self.crowded:
            self.crowd()

    def crowd(self):
        """Many small sets that cross, so that a split of the loads has to be rearranged."""
        self.weights = {p: self.random.randint(1, 4) for p in "pqrstu"}
        self.edges = [(u, v, cost + 1) for u, v, cost in self.edges]
        self.groups.append((self.vertices, list(self.weights)))
        self.sets = [self.random.sample(list(self.weights), 2) for _ in range(8)]

    def some(self, items):
        return self.random.sample(items, self.random.randint(1, len(items)))

    def network(self):
        lines = [f"edge {u} {v} {cost}" for u, v, cost in self.edges]
        lines += [f"packet {p} {weight}" for p, weight in self.weights.items()]
        lines += [
            f"group g{i} {' '.join(t)} : {' '.join(d)}" for i, (t, d) in enumerate(self.groups)
        ]
        return "\n".join(lines) + "\n"

    def certificate(self, version, bound, lines):
        """Every group uses every edge."""
        wanted = {p for _, demand in self.groups for p in demand}
        cost = sum(edge[2] for edge in self.edges) * sum(self.weights[p] for p in wanted)
        every = " ".join(str(i + 1) for i in range(len(self.edges)))
        routes = [f"route g{i} {every}" for i in range(len(self.groups))]
        head = [f"covroute-certificate {version}", f"cost {cost}", f"bound {bound}"]
        return "\n".join(head + routes + lines + ["end\n"])

    def tied(self, packets, vertex, joins=()):
        found = {vertex}
        sets = [t for t, d in self.groups if set(packets) <= set(d)] + [
            t for q, t in joins if q == packets
        ]
        for _ in sets:
            found.update(
                v for terminals in sets if found.intersection(terminals) for v in terminals
            )
        return found

    def separates(self, packets, inside):
        return any(self.tied(packets, v) - inside for v in inside)

    def nest(self):
        """A block's first line, and its moats as (value, rest of the line). A few are no cuts."""
        random, packets = self.random, self.random.choice(self.sets)
        root = random.choice([None, random.choice(self.vertices)])
        count = random.randint(1, 8)
        home = {v: random.randint(0, count) for v in self.vertices if v != root}
        inside, moats = [set() for _ in range(count + 1)], []
        for i in range(count):
            own = [v for v in home if home[v] == i]
            parent = min(count, i + random.choice([1, 1, 1, 2, count]))
            inside[i].update(own)
            inside[parent] |= inside[i]
            cuts = (
                inside[i] & self.tied(packets, root) if root else self.separates(packets, inside[i])
            )
            value = random.randint(0, 3) if cuts or random.random() < 0.005 else 0
            moats.append((value, f"{parent + 1 if parent < count else '-'} {' '.join(own)}"))
        return f"{'rooted ' + root if root else 'family'} {' '.join(packets)}", moats

    def forest(self, packets, joins):
        random = self.random
        leaders = random.choices(self.vertices, k=random.randint(0, 3))
        lines = [f"forest {random.choice(['1', '1/2', '1/3'])} {' '.join(packets)}"]
        lines += [f"leader {v} {random.randint(-1, 9)}" for v in leaders]
        for _ in range(random.randint(0, 2 * len(leaders))):
            owner = random.randrange(len(leaders))
            root = random.choice(["*", owner + 1, random.randint(1, len(leaders))])
            target = random.choice(sorted(self.tied(packets, leaders[owner], joins)))
            heights = {v: random.randint(-2, 4) for v in self.some(self.vertices)} | {
                target: random.randint(2, 8)
            }
            lines.append(
                f"potential {root} {owner + 1} {target} "
                + " ".join(f"{v} {h}" for v, h in heights.items())
            )
        return lines

    def blocks(self, joins):
        lines = []
        for _ in range(12 if self.crowded else self.random.randint(0, 3)):
            if self.random.random() < 0.3:
                lines += nest_lines(self.nest(), Fraction(1, 2))
            else:
                lines += self.forest(self.random.choice(self.sets), joins)
        return lines

    def probe(self, joins):
        """A prune, and a leaf that proves much if the prune has closed every edge of one cut."""
        packets = self.random.choice(self.sets)
        cuts = [
            s
            for s in (self.some(self.vertices) for _ in range(9))
            if self.separates(packets, set(s))
        ]
        lines = ["prune"] + self.blocks(joins) + self.forest(packets, joins) + ["leaf"]
        return lines + (
            [f"family {' '.join(packets)}", f"moat 1 9999 - {' '.join(cuts[0])}"] if cuts else []
        )

    def proof(self, depth, joins=()):
        random, packets = self.random, self.random.choice(self.sets)
        kind = random.choice(["leaf", "probe", "probe"] + ["prune", "edge", "tie"] * (depth > 0))
        if kind == "probe":
            return self.probe(joins)
        if kind in ("leaf", "prune"):
            return (
                [kind]
                + self.blocks(joins)
                + (self.proof(depth - 1, joins) if kind == "prune" else [])
            )
        ends = random.choices(self.vertices, k=2)
        where = " ".join(ends) if kind == "tie" else random.randint(1, len(self.edges))
        yes = self.proof(depth - 1, (*joins, (packets, ends)) if kind == "tie" else joins)
        return [f"split {kind} {where} {' '.join(packets)}"] + yes + self.proof(depth - 1, joins)

    def family(self):
        """A function from a strength to a certificate, in which the moats or the claim grow."""
        if self.random.random() < (0.3 if self.crowded else 0.9):
            lines = self.proof(self.random.randint(0, 2))
            return lambda strength: self.certificate(
                2, Fraction(strength - STRENGTHS // 2, 24), lines
            )
        nests = [self.nest() for _ in range(12 if self.crowded else 3)]

        def grown(strength):
            unit = Fraction(strength, 360)
            lines = [line for nest in nests for line in nest_lines(nest, unit)]
            return self.certificate(
                1, unit * sum(value for _, moats in nests for value, _ in moats), lines
            )

        return grown


def nest_lines(nest, unit):
    return [nest[0]] + [
        f"moat {i + 1} {value * unit} {rest}" for i, (value, rest) in enumerate(nest[1])
    ]
