"""Seeded random fields y^n = D(x), leaning on the awkward shapes."""

import random
from dataclasses import dataclass

SMALL = [(2, 1), (2, 1), (3, 1), (3, 1), (2, 2), (5, 1), (5, 1), (7, 1), (7, 1), (2, 3), (3, 2), (11, 1), (13, 1),
         (2, 4), (5, 2), (31, 1), (37, 1), (7, 2)]
MEDIUM = [(101, 1), (127, 1), (211, 1), (421, 1), (1009, 1), (11, 2), (5, 3), (3, 5)]
LARGE = [(2**31 - 1, 1), (2**31 + 11, 1), (2**32 - 5, 1), (2**32 + 15, 1), (2**63 - 25, 1), (2**63 + 29, 1),
         (2**64 - 59, 1), (2**64 + 13, 1), (65537, 1), (2, 17), (3, 11), (257, 2)]


@dataclass
class Case:
    """Its formulas read the same in radical, Sage and gp."""

    seed: int
    p: int
    m: int
    n: int
    radicand: str
    # A polynomial whose factors are the places to decompose.
    samples: str
    # Two elements, whose zeros are the divisors to work with.
    f: str
    g: str

    @property
    def q(self):
        return self.p**self.m

    def __str__(self):
        return f"radical({self.n}, {self.radicand}, q={self.q})"


def draw(seed):
    rng = random.Random(seed)
    p, m = rng.choice({7: LARGE, 3: MEDIUM}.get(seed % 8, SMALL))
    n = rng.choice([n for n in (2, 2, 2, 3, 3, 3, 4, 4, 4, 5, 6, 6, 7, 8, 9, 10, 12) if n % p])

    def unit():
        return f"a^{rng.randrange(p**m - 1)}" if m > 1 else str(rng.randrange(1, p))

    def monic(degree):
        lower = [f"{unit()}*x^{i}" for i in range(degree) if rng.randrange(min(p**m, 5))]
        return "(" + " + ".join([f"x^{degree}", *lower]) + ")"

    # A common factor of the exponents and n gives a larger constant field, or a reducible equation.
    common = rng.choice([d for d in range(2, n + 1) if n % d == 0 and (d < n or rng.random() < 0.1)] + [1] * 4)
    factors = [(rng.choice([1, 1, 2, 2, 3, 4]), common * rng.choice([1, 1, 1, 1, 1, 2, 3, min(p, 5), -1, -1, -2]))
               for _ in range(rng.choice([1, 2, 2, 3]))]
    if rng.random() < 0.3:
        factors.append((1, -sum(degree * exponent for degree, exponent in factors) % n))
    # Of low genus, so that the peers reach the zeta function over larger fields.
    if p > 3 and seed % 16 in (1, 7):
        n, factors = 2, [(rng.choice([3, 4]), rng.choice([1, 3, -1]))]
    elif p > 5 and seed % 8 == 3:
        n = rng.choice([2, 2, 3, 3, 4, 5])
        factors = [(rng.randint(5, 9) if n == 2 else rng.randint(3, 5), 1)]
    leading = rng.choice(["1", unit(), unit()])
    radicand = "*".join([leading] + [f"{monic(degree)}^({exponent})" for degree, exponent in factors])
    f, g = (f"y^{rng.randrange(1, n if n <= 4 else 2)} + {unit()}*{monic(rng.randrange(3))}" for _ in range(2))
    return Case(seed, p, m, n, radicand, monic(4), f, g)
