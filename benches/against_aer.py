"""Times one energy of a 16-qubit, 5-layer QAOA circuit in the binary given as the first argument and in Qiskit Aer.

Our time is a whole solve over its number of energies, so it includes set-up, the optimiser and sampling. Aer's is the
best of several settings, on a circuit that is already bound and transpiled.
"""

import itertools
import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from qiskit import QuantumCircuit, qasm3, transpile
from qiskit.circuit.library import RZZGate
from qiskit_aer import AerSimulator

DISTANCES = np.array([[0, 0.3, 0.9, 0.5], [0.3, 0, 0.2, 0.75], [0.9, 0.2, 0, 0.6], [0.5, 0.75, 0.6, 0]])
PENALTY = 1.1 * DISTANCES.max()


def run_ours(binary: str) -> tuple[float, float, str]:
    """Seconds for each energy, the lowest energy, and the circuit that has it."""
    with tempfile.TemporaryDirectory() as folder:
        matrix, qasm = Path(folder, "matrix.json"), Path(folder, "circuit.qasm")
        matrix.write_text(json.dumps(DISTANCES.tolist()))
        command = [binary, "quantum", "solve", str(matrix), "--tsp", "qaoa", "--qasm", str(qasm)]
        answers = [json.loads(subprocess.check_output(command)) for _ in range(5)]
        seconds = statistics.median(answer["seconds"] / len(answer["energies"]) for answer in answers)
        return seconds, min(answers[0]["energies"]), qasm.read_text()


def native(qasm: str) -> QuantumCircuit:
    """The circuit with Aer's own ZZ gate in place of the three gates that define ours."""
    circuit = QuantumCircuit(16)
    for step in qasm3.loads(qasm).remove_final_measurements(inplace=False):
        circuit.append(RZZGate(*step.params) if step.name == "zz" else step.operation, [q._index for q in step.qubits])
    circuit.save_probabilities()
    return transpile(circuit, AerSimulator(method="statevector"))


def main() -> None:
    ours, energy, qasm = run_ours(sys.argv[1])
    print(f"Incertum, 1 thread: {1e3 * ours:.2f} ms")

    x = (np.arange(1 << 16)[:, None] >> np.arange(16) & 1).reshape(-1, 4, 4)
    surplus = ((1 - x.sum(1)) ** 2 + (1 - x.sum(2)) ** 2).sum(1)
    costs = np.einsum("ij,sip,sjp->s", DISTANCES, x[:, :, :-1], x[:, :, 1:]) + PENALTY * surplus
    circuit, best = native(qasm), float("inf")
    for threads, fusion in itertools.product([1, 0], [0, 2, 3, 5]):
        fusing = {"fusion_enable": fusion > 0, "fusion_max_qubit": max(fusion, 1)}
        aer = AerSimulator(method="statevector", max_parallel_threads=threads, **fusing)
        times = []
        for _ in range(15):
            started = time.perf_counter()
            theirs = (aer.run(circuit, shots=1).result().data()["probabilities"] * costs).sum()
            times.append(time.perf_counter() - started)
            assert abs(theirs - energy) < 1e-9, (theirs, energy)
        best = min(best, statistics.median(times))
        print(f"Aer, {threads or 'all'} thread(s), fusing {fusion} qubits: {1e3 * statistics.median(times):.2f} ms")
    print(f"Incertum is {best / ours:.1f} times as fast as Aer's best, for the same energy")


if __name__ == "__main__":
    main()
