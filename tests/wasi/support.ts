import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { RealClock } from "../../host/index.js";
import { SimulatedBno08x } from "../../host/sim/index.js";
import { relay } from "../../tools/cli/device/relay.js";
import { invocationOf } from "../../tools/cli/wasi/runtimes.js";
import { eventually } from "../host/node/support.js";
import { ROOT, startProgram } from "../support/command.js";
import { command, condaCommand, describeWithSystem, optionalPackage } from "../support/system.js";

export const WASMTIME = optionalPackage("@bytecodealliance/wizer");
const WASMER = condaCommand("wasmer");

export const shipped = (name) => join(ROOT, "dist/wasi", `${name}.wasm`);

/** A suite on each runtime. */
export function onEachRuntime(name, body, needs = []) {
  describeWithSystem(`${name}, on Wasmtime`, [WASMTIME, ...needs], () => body("wasmtime"));
  describeWithSystem(`${name}, on node:wasi`, needs, () => body("node-wasi"));
  describeWithSystem(`${name}, on Wasmer`, [WASMER, ...needs], () => body("wasmer"));
  // No distribution packages WAMR, so port.test.ts keeps its rules for where it is absent.
  if (command("iwasm").isPresent)
    describeWithSystem(`${name}, on WAMR`, needs, () => body("iwasm"));
}

/** Starts a module, which is killed when the test ends. */
export async function launch(runtime, file, { settings = {}, folders = [], ...options } = {}) {
  const { command, words, env } = await invocationOf(runtime, { file, settings, folders });
  const program = startProgram(command, words, { env, ...options });
  onTestFinished(() => void program.child.kill());
  return program;
}

export async function execute(runtime, file, options) {
  return (await launch(runtime, file, options)).ended;
}

/** When its reader has gone. WAMR dies of the signal before the module can hear of it. */
export const quietEnd = (runtime) => ({
  ...(runtime === "iwasm" ? { signal: "SIGPIPE" } : { status: 0 }),
  stderr: "",
});

export const linesOf = (text) => text.split("\n").slice(0, -1);

/** A simulated BNO08x at the far end of a pty, whose near end is at `path`, until the test ends. */
export async function sensorOnPty(path) {
  const socat = spawn("socat", [`pty,raw,echo=0,link=${path}`, "-"]);
  const exit = once(socat, "close");
  socat.stdin.on("error", () => {});
  const clock = new RealClock();
  const sensor = new SimulatedBno08x({ clock, bus: "uart" });
  const relaying = relay(sensor.wiring.uart, clock, socat.stdout, socat.stdin);
  const unplug = async () => void (socat.kill(), await exit, await relaying);
  onTestFinished(unplug);
  await eventually(() => expect(existsSync(path)).toBe(true));
  return { sensor, unplug };
}
