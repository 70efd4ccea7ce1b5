// `npm run bench`: each part of Tickwork beside its peer, on the same data.

import type { Benchmark } from "./benchmark.js";
import { runCommand } from "./command.js";
import { decode, decodeTransfer } from "./decode.js";
import { euler } from "./euler.js";
import { fusion } from "./fusion.js";
import { lateness } from "./lateness.js";
import { particles } from "./particles.js";
import { ring } from "./ring.js";
import { queue, yielding, yieldingDeep } from "./switching.js";

const BENCHMARKS: Benchmark[] = [
  decode,
  decodeTransfer,
  euler,
  particles,
  ring,
  yielding,
  yieldingDeep,
  queue,
  lateness,
  fusion,
];

const { status, output, errors } = await runCommand(BENCHMARKS, process.argv.slice(2));
process.stdout.write(output);
process.stderr.write(errors);
process.exitCode = status;
