// `npm run bench:native`: the kernel's costs on the emulated Cortex-M4.

import { requireToolchain } from "../toolchain.js";
import { countRoundTrips, measureDelays } from "./instructions.js";

requireToolchain();
for (const [name, count] of Object.entries(await countRoundTrips()))
  console.log(`${name}: ${Math.round(count)} instructions a round trip`);
for (const [name, { median, worst }] of Object.entries(await measureDelays()))
  console.log(`interrupt to task, ${name}: median ${median} µs, worst ${worst} µs`);
