"""What a call from Python costs over the same call in Node. Run it with the package installed, after `npm ci`.

Both sides use the packaged Node and engine, take turns, and report their fastest round. F is the time of one
2^20-point complex fft.js transform in the same run.
"""

import json
import statistics
import subprocess
import time
from pathlib import Path

import phasewright
from phasewright import _node

ROUNDS = 3
#: Calls for each round, by degree. The first third warm up.
CALLS = {100: 1500, 10**6: 6}

IN_NODE = """
import FFT from "fft.js";
const { solve, targets } = await import(process.argv[1]);
async function time(count, work) {
  const seconds = [];
  for (let k = 0; k < count; k++) {
    const start = performance.now();
    await work();
    seconds.push((performance.now() - start) / 1000);
  }
  return seconds;
}
const seconds = {};
for (const [degree, count] of Object.entries(JSON.parse(process.argv[2]))) {
  const target = await targets.random({ degree: Number(degree) });
  seconds[degree] = await time(count, () => solve(target, { backend: "cpu" }));
}
const fft = new FFT(2 ** 20);
const [input, output] = [Float64Array.from({ length: 2 ** 21 }, Math.random), new Float64Array(2 ** 21)];
seconds.F = await time(9, () => fft.transform(output, input));
console.log(JSON.stringify(seconds));
"""


def in_node() -> dict[str, list[float]]:
    library = (_node.ENGINE / "index.js").as_uri()
    command = [str(_node.NODE), "--input-type=module", "--eval", IN_NODE, library, json.dumps(CALLS)]
    seconds: dict[str, list[float]] = json.loads(subprocess.check_output(command, cwd=Path(__file__).parent))
    return seconds


def in_python() -> dict[str, list[float]]:
    seconds: dict[str, list[float]] = {}
    for degree, count in CALLS.items():
        target = phasewright.targets.random(degree)
        for _ in range(count):
            start = time.perf_counter()
            phasewright.solve(target, backend="cpu")
            seconds.setdefault(str(degree), []).append(time.perf_counter() - start)
    phasewright.close()
    return seconds


def fastest(rounds: tuple[dict[str, list[float]], ...]) -> dict[str, float]:
    return {name: min(statistics.median(r[name][len(r[name]) // 3 :]) for r in rounds) for name in rounds[0]}


if __name__ == "__main__":
    node, python = map(fastest, zip(*[(in_node(), in_python()) for _ in range(ROUNDS)], strict=True))
    print(f"F = {1000 * node['F']:.1f} ms")
    for name, seconds in python.items():
        print(
            f"degree {name}: Node {1000 * node[name]:.2f} ms, Python {1000 * seconds:.2f} ms; "
            f"{seconds / node[name]:.2f} times as long, {(seconds - node[name]) / node['F']:.1%} of F more"
        )
