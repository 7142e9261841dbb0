"""Checks the binary given as the first argument against Qiskit. Run by .ci/quantum."""

import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any

import numpy as np
from qiskit import qasm3
from qiskit.quantum_info import Statevector

BINARY = str(Path(sys.argv.pop(1)).resolve())
ASSETS = Path(__file__).resolve().parents[2] / "assets"
# Not symmetric, so that neither the nodes nor the steps can be reversed unnoticed.
DISTANCES = [[0, 0.3, 0.9, 0.5], [0.4, 0, 0.1, 0.75], [0.7, 0.2, 0, 0.65], [0.15, 0.85, 0.6, 0]]


def incertum(*arguments: object) -> subprocess.CompletedProcess[str]:
    return subprocess.run([BINARY, *map(str, arguments)], capture_output=True, text=True, timeout=170)


def sampler(backend: str) -> str:
    return f'"{sys.executable}" "{ASSETS / "qiskit_sampler.py"}" --backend {backend}'


class AgainstQiskit(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def matrix(self, nodes: int) -> Path:
        path = self.folder / "matrix.json"
        path.write_text(json.dumps([row[:nodes] for row in DISTANCES[:nodes]]))
        return path

    def solve(self, nodes: int, *flags: object) -> Any:
        run = incertum("quantum", "solve", self.matrix(nodes), *flags)
        self.assertEqual(run.returncode, 0, run.stderr)
        return json.loads(run.stdout)

    def test_probabilities_agree(self) -> None:
        qasm, table = self.folder / "circuit.qasm", self.folder / "probabilities.json"
        for nodes in 3, 4:
            for flags in ["qaoa"], ["ansatz"], ["ansatz", "--superpose"]:
                with self.subTest(nodes=nodes, flags=flags):
                    self.solve(nodes, "--evaluations", 20, "--qasm", qasm, "--probabilities", table, "--tsp", *flags)
                    circuit = qasm3.loads(qasm.read_text()).remove_final_measurements(inplace=False)
                    theirs = Statevector(circuit).probabilities()
                    ours = np.zeros_like(theirs)
                    for bits, probability in json.loads(table.read_text()).items():
                        ours[int(bits, 2)] = probability
                    reversed_bits = ours.reshape([2] * nodes**2).transpose().ravel()
                    error, error_if_reversed = abs(ours - theirs).max(), abs(reversed_bits - theirs).max()
                    print(f"n = {nodes}, {' '.join(flags)}: off by {error:.1e}; reversed, by {error_if_reversed:.1e}")
                    self.assertLess(error, 1e-9)
                    self.assertGreater(error_if_reversed, 1e-5)

    def test_aer_samples_what_the_simulator_does(self) -> None:
        flags = ["--tuned", "--shots", 20_000]
        ours = self.solve(4, "--tsp", "ansatz", *flags)
        theirs = self.solve(4, "--tsp", "external", "--circuit", "ansatz", "--sampler", sampler("aer"), *flags)
        counts = {sample["bits"]: sample["count"] for sample in ours["samples"]}
        self.assertEqual(theirs["path"], ours["path"])
        for sample in theirs["samples"]:
            self.assertTrue(sample["valid"])
            self.assertAlmostEqual(sample["count"], counts.get(sample["bits"], 0), delta=500)

    def test_the_fake_device_is_noisy(self) -> None:
        answer = self.solve(3, "--tsp", "external", "--circuit", "ansatz", "--sampler", sampler("fake_guadalupe"))
        self.assertEqual(sum(sample["count"] for sample in answer["samples"]), 1000)
        self.assertFalse(all(sample["valid"] for sample in answer["samples"]))

    def test_an_unknown_device_is_named(self) -> None:
        run = incertum("quantum", "solve", self.matrix(2), "--tsp", "external", "--sampler", sampler("fake_nowhere"))
        self.assertEqual(run.returncode, 1)
        self.assertIn("there is no back end 'fake_nowhere'", run.stderr)

    def test_a_whole_nest_through_the_fake_device(self) -> None:
        marker = self.folder / "marker.json"
        search = ["--preset", "paper", "--cluster-size", 3, "--tsp", "external", "--sampler", sampler("fake_guadalupe")]
        run = incertum("nest", ASSETS / "puzzle1.json", "-o", marker, *search)
        self.assertEqual(run.returncode, 0, run.stderr)
        print(run.stdout, end="")
        solution = json.loads(marker.read_text())["solution"]
        self.assertEqual(len(solution["layout"]["placed_items"]), 6)
        self.assertGreater(solution["density"], 0.7)


if __name__ == "__main__":
    result = unittest.main(exit=False).result
    failed = len(result.failures) + len(result.errors)
    print(f"qiskit: {max(result.testsRun - failed, 0)} passed, {failed} failed")
    sys.exit(failed > 0)
