"""Samples an OpenQASM 3 circuit from standard input with Qiskit, and prints its counts as JSON.

    pip install qiskit qiskit-aer qiskit-qasm3-import qiskit-ibm-runtime
    incertum nest FILE --tsp external --sampler "python qiskit_sampler.py --backend fake_guadalupe"

Back ends named aer or fake_* are simulated on this computer. One named ibm_* is real hardware: it uses the IBM
account that Qiskit has saved, and each circuit is a job charged to it. That path has never been tested.
"""

import argparse
import json
import sys
from typing import Any

from qiskit import qasm3, transpile


def open_backend(name: str, seed: int) -> tuple[Any, Any]:
    """The back end to transpile for, and a sampler that runs on it."""
    if name.startswith("ibm_"):
        from qiskit_ibm_runtime import QiskitRuntimeService, SamplerV2

        backend = QiskitRuntimeService().backend(name)
        return backend, SamplerV2(mode=backend)

    from qiskit.primitives import BackendSamplerV2
    from qiskit_aer import AerSimulator

    backend = AerSimulator() if name == "aer" else AerSimulator.from_backend(fake_device(name))
    return backend, BackendSamplerV2(backend=backend, options={"seed_simulator": seed})


def fake_device(name: str) -> Any:
    """The stored layout and noise of an IBM device."""
    from qiskit_ibm_runtime import fake_provider

    for device in vars(fake_provider).values():
        if getattr(device, "backend_name", None) == name:
            return device()
    sys.exit(f"there is no back end {name!r}; give aer, a fake device such as fake_guadalupe, or ibm_NAME")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--backend", default="aer", help="aer (no noise; the default), fake_NAME or ibm_NAME")
    parser.add_argument("--shots", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()

    circuit = qasm3.loads(sys.stdin.read())
    backend, sampler = open_backend(arguments.backend, arguments.seed)
    if circuit.num_qubits > backend.num_qubits:
        sys.exit(f"the circuit needs {circuit.num_qubits} qubits and {arguments.backend} has {backend.num_qubits}")
    native = transpile(circuit, backend, seed_transpiler=arguments.seed)
    result = sampler.run([native], shots=arguments.shots).result()
    json.dump(result[0].data.c.get_counts(), sys.stdout)


if __name__ == "__main__":
    main()
