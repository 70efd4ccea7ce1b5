// A byte stream through a 4 KiB ring, as from a serial port to a parser. Both sides play one script
// of single and bulk operations. Ours also copies the script and the data in, and the result out.

import { type Benchmark, requireAgreement } from "./benchmark.js";
import { loadLibrary } from "./library.js";
import { compareSpeed } from "./measure.js";
import { PlainRing } from "./plain-ring.js";
import { seededRandom } from "./random.js";

interface RingExports {
  capacity(): number;
  workspaceAddress(): number;
  play(script: number, operations: number, from: number, to: number): void;
}

const STREAM_BYTES = 65_536;
const SINGLE_SHARE = 0.5;
const LARGEST_BULK_BYTES = 128;

/** Sizes to write and, negated, to read. The ring never overflows, and it ends empty. */
function makeScript(capacity: number, random: () => number): Int16Array {
  const script: number[] = [];
  let [written, read] = [0, 0];
  while (read < STREAM_BYTES) {
    const wanted =
      random() < SINGLE_SHARE ? 1 : 2 + Math.floor(random() * (LARGEST_BULK_BYTES - 1));
    const writing = random() < 0.5;
    const limit = writing ? Math.min(read + capacity, STREAM_BYTES) - written : written - read;
    const size = Math.min(wanted, limit);
    if (size === 0) continue;
    script.push(writing ? size : -size);
    if (writing) written += size;
    else read += size;
  }
  return Int16Array.from(script);
}

function playPlainly(
  ring: PlainRing,
  script: Int16Array,
  data: Uint8Array,
  output: Uint8Array,
): void {
  let from = 0;
  let to = 0;
  for (let index = 0; index < script.length; index++) {
    const size = script[index] as number;
    if (size === 1) ring.push(data[from++] as number);
    else if (size === -1) output[to++] = ring.pop();
    else if (size > 0) from += ring.write(data, from, size);
    else to += ring.read(output, to, -size);
  }
}

export const ring: Benchmark = {
  name: "ring",
  peer: "plain TypeScript",
  async run() {
    const { exports: core, bytes } = await loadLibrary<RingExports>("ring");
    const random = seededRandom(1);
    const script = makeScript(core.capacity(), random);
    const scriptBytes = new Uint8Array(script.buffer);
    const data = Uint8Array.from({ length: STREAM_BYTES }, () => random() * 256);
    const output = new Uint8Array(STREAM_BYTES);

    const from = core.workspaceAddress();
    const to = from + STREAM_BYTES;
    const scriptAddress = to + STREAM_BYTES;
    const ours = () => {
      bytes.set(data, from);
      bytes.set(scriptBytes, scriptAddress);
      core.play(scriptAddress, script.length, from, to);
      output.set(bytes.subarray(to, to + STREAM_BYTES));
    };
    const plain = new PlainRing(core.capacity());
    const baseline = () => playPlainly(plain, script, data, output);

    for (const side of [ours, baseline]) {
      output.fill(0);
      side();
      requireAgreement(Buffer.compare(output, data) === 0, "the bytes that came out");
    }
    return compareSpeed({ ours, baseline }, "operation", script.length);
  },
};
