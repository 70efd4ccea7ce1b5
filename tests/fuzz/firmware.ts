// Builds the firmware of ./assembly, and talks to it.

import { equal } from "node:assert/strict";
import { type ImportStatement, NodeKind } from "assemblyscript";
import { compile } from "../../tools/build/compile.js";
import { withFixedMemory } from "../../tools/build/memory.js";
import TickworkTransform from "../../tools/build/transform.js";
import { load } from "../support/firmware.js";
import { startGuarded } from "./guards.js";

const MEMORY_PAGES = 56;
/** In virtual time. It is beyond all the deadlines that one call of a driver can add up. */
const LONGEST_STEP_US = 60_000_000;
const NO_MORE_STEPS = -1;

/** Has the runtime take its memory from the guarded arena. */
class GuardedTransform extends TickworkTransform {
  override afterParse(): void {
    super.afterParse();
    const runtime = this.program.sources.find((each) => each.internalPath.endsWith("base/runtime"));
    const imports = runtime!.statements.filter(({ kind }) => kind === NodeKind.Import);
    const arena = (imports as ImportStatement[]).find(({ path }) => path.value === "./arena");
    arena!.internalPath = "guarded-arena";
  }
}

let built: Promise<Uint8Array> | undefined;

export function buildFirmware(): Promise<Uint8Array> {
  const entry = `${import.meta.dirname}/assembly/index.ts`;
  built ??= compile(entry, {}, [GuardedTransform]).then(({ wasm }) =>
    withFixedMemory(wasm, MEMORY_PAGES),
  );
  return built;
}

/** Yields each step, and is given what the firmware printed for it: a row of numbers for each line. */
export type Dialogue = Generator<[verb: number, bytes?: ArrayLike<number>], void, number[][]>;

/** Takes a new firmware through the steps. It fails at a trap, a stray write or a step that does not end. */
export async function converse(parser: string, options, dialogue: Dialogue): Promise<void> {
  let rows: number[][] = [];
  let isOver = false;
  const onPrint = (line: string): void => {
    if (line !== "?") return void rows.push(line.split(" ").map(Number));
    const { done, value: [verb, bytes = []] = [NO_MORE_STEPS] } = dialogue.next(rows);
    const address = core.exports.stepAddress();
    core.view.setInt32(address, verb, true);
    core.view.setInt32(address + 4, bytes.length, true);
    core.bytes.set(bytes, address + 8);
    rows = [];
    isOver = done!;
    deadline.set(clock.nowUs() + LONGEST_STEP_US);
  };
  const settings = { ...options.settings, parser };
  const { firmware, clock } = load(await buildFirmware(), { ...options, settings, onPrint });
  const { core } = firmware;
  const deadline = clock.alarm(() => firmware.stop());
  const checkMemory = startGuarded(core, () => firmware.start(), false);
  try {
    await firmware.run();
  } finally {
    deadline.cancel();
    checkMemory();
  }
  equal(isOver, true, "a hang: a step did not end within a virtual minute");
}

/** Gives `use` the core, for the exports of the decoder module, and checks its memory afterwards. */
export async function withGuardedDecoder(use: (core) => void): Promise<void> {
  const { firmware } = load(await buildFirmware());
  // Without a scheduler, as in the module that ships.
  const checkMemory = startGuarded(firmware.core, () => firmware.core.start(), true);
  try {
    use(firmware.core);
  } finally {
    firmware.stop();
    checkMemory();
  }
}
