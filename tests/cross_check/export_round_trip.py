"""Loads exported codes into Sage and GAP, and checks that they are the codes radical built.

usage: python export_round_trip.py PATH_TO_RADICAL     (with a Python that has Sage or passagemath)
"""

import subprocess
import sys
from collections import Counter

from sage.all__sagemath_gap import libgap
from sage.all__sagemath_modules import GF, LinearCode, matrix

CURVES = [
    "y^3 = x^4 + 1, q=13",
    "y^4 = x^3 + x, q=9",
    "y^4 = x^3 + x, q=9, modulus=a^2 + 1",
    "y^5 = x^4 + x, q=16",
    "y^3 = x^4 + a, q=8, modulus=a^3 + a^2 + 1",
]


def run(binary: str, curve: str, expression: str) -> str:
    setup = f"let K = radical({curve}); let C = evaluation_code(places(K)[2..-1], 4*P_inf)"
    command = [binary, "-e", setup, "-e", f"print({expression})"]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def load_into_sage(program: str) -> dict:
    names = {"GF": GF, "matrix": matrix, "LinearCode": LinearCode}
    exec(program, names)  # noqa: S102 - running the exported program is the test
    return names


def check(binary: str, curve: str) -> None:
    sage = load_into_sage(run(binary, curve, 'export(C, "sage")'))
    code, generator = sage["C"], sage["M"]
    # Neither the weights nor the dual would survive a wrong modulus.
    weights = Counter(word.hamming_weight() for word in code)
    assert str([weights[w] for w in range(code.length() + 1)]) == run(binary, curve, "weight_distribution(C)").strip()
    sage = load_into_sage(run(binary, curve, 'export(parity_check_matrix(C), "sage")'))
    assert sage["M"] == code.dual_code().generator_matrix().echelon_form()

    for statement in run(binary, curve, 'export(C, "gap")').split(";;")[:-1]:
        libgap.eval(statement + ";")
    field = sage["F"]

    def in_gap(polynomial):
        terms = [f"{c}*a^{i}" for i, c in enumerate(polynomial.list())]
        return libgap.eval(" + ".join(["Zero(F)", *terms]))

    for row, gap_row in zip(generator.rows(), libgap.eval("M"), strict=True):
        if field.degree() == 1:
            assert [int(c) for c in row] == [int(c.IntFFE()) for c in gap_row]
        else:
            assert [in_gap(c.polynomial()) for c in row] == list(gap_row)
    assert field.degree() == 1 or in_gap(field.modulus()).IsZero()
    print("same in Sage and GAP:", curve)


if __name__ == "__main__":
    for equation in CURVES:
        check(sys.argv[1], equation)
