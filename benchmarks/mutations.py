"""How many small faults the tests catch, in a seeded sample over `model/`, `projection/` and `analysis/`.

    python benchmarks/mutations.py [COUNT [SEED [NUMBER ...]]]

Each fault is made in a scratch copy. Numbers rerun those faults of the sample alone.
"""

import ast
import os
import random
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).parent.parent
FOLDERS = ("model", "projection", "analysis")
TESTS = ("model", "projection", "scenarios", "analysis", "prepare", "commands")
OPERATORS = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult}
OPERATORS |= {
    ast.Lt: ast.GtE,
    ast.LtE: ast.Gt,
    ast.Gt: ast.LtE,
    ast.GtE: ast.Lt,
    ast.And: ast.Or,
    ast.Or: ast.And,
}
NAMES = {"min": "max", "max": "min", "minimum": "maximum", "maximum": "minimum", "mean": "max", "any": "all"}


def faults(tree: ast.AST) -> Iterator[tuple[ast.AST, str, object]]:
    """A node, one of its fields, and a wrong value for it."""
    for node in ast.walk(tree):
        if isinstance(node, ast.BinOp | ast.BoolOp | ast.AugAssign) and type(node.op) in OPERATORS:
            yield node, "op", OPERATORS[type(node.op)]()
        elif isinstance(node, ast.Compare) and type(node.ops[0]) in OPERATORS:
            yield node, "ops", [OPERATORS[type(node.ops[0])](), *node.ops[1:]]
        elif isinstance(node, ast.Constant) and isinstance(node.value, float) and node.value > 1e-6:
            yield node, "value", 2 * node.value
        elif isinstance(node, ast.Call):
            field = "attr" if isinstance(node.func, ast.Attribute) else "id"
            if (name := getattr(node.func, field, "")) in NAMES:
                yield node.func, field, NAMES[name]


def is_caught(copy: Path, folder: str) -> bool:
    order = [f"tests/{name}" for name in sorted(TESTS, key=lambda name: name != folder)]
    command = [sys.executable, "-B", "-m", "pytest", "-xq", "-p", "no:cacheprovider", *order]
    variables = os.environ | {"PYTHONPATH": str(copy), "PEDA_TEST_NO_SHRINKING": "1"}
    try:
        return (
            subprocess.run(command, cwd=copy, env=variables, capture_output=True, timeout=900).returncode != 0
        )
    except subprocess.TimeoutExpired:
        return True


def main(count: int = 60, seed: int = 0, *only: int) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(
            shutil.copytree(ROOT, Path(scratch, "peda"), ignore=shutil.ignore_patterns(".*", "__pycache__"))
        )
        trees = {
            path: ast.parse(path.read_text("utf-8"))
            for name in FOLDERS
            for path in sorted((copy / "peda" / name).glob("*.py"))
        }
        every = [(path, *fault) for path, tree in trees.items() for fault in faults(tree)]
        if is_caught(copy, ""):
            sys.exit("The tests fail without any fault.")
        survived = 0
        for number, (path, node, field, wrong) in enumerate(random.Random(seed).sample(every, count)):
            if only and number not in only:
                continue
            source, right = path.read_bytes(), getattr(node, field)
            setattr(node, field, wrong)
            path.write_text(ast.unparse(trees[path]), "utf-8")
            caught = is_caught(copy, path.parent.name)
            survived += not caught
            print(
                number,
                "caught" if caught else "SURVIVED",
                f"{path.name}:{node.lineno}",
                ast.unparse(node)[:90],
                flush=True,
            )
            setattr(node, field, right)
            path.write_bytes(source)
        print(f"{survived} of {len(only) or count} survived, out of {len(every)} possible faults.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
