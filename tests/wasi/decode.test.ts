import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { SENSORS } from "../../host/generated/sensors.js";
import { Random } from "../../host/sim/random.js";
import { tryWasiStart } from "../../tools/build/wasi-trial.js";
import { REPORTS } from "../../tools/generate/bno08x/reports.js";
import { hex, rvcFrame, transfer, uartFrame } from "../host/imu/bno08x/support/bytes.js";
import { Decoding } from "../host/imu/bno08x/support/decoding.js";
import { jsonLines, scratchFolder } from "../support/command.js";
import { describeWithData, sharedData } from "../support/shared-data.js";
import { command, describeWithSystem } from "../support/system.js";
import { execute, launch, onEachRuntime, quietEnd, shipped } from "./support.js";

const BUILDS = ["decode", "decode.scalar"];
const GYRO_ROTATION = 0x2a;
const folder = scratchFolder();

function onNode(protocol, bytes) {
  const { decoder, samples } = new Decoding();
  decoder.serial(protocol, bytes);
  decoder.end();
  return JSON.parse(JSON.stringify(samples));
}

/** Every kind of report, with random contents. */
function everyReport(rounds) {
  const random = new Random(8);
  const sequences = [0, 0, 0, 0, 0, 0];
  const frames = REPORTS.filter(({ id }) => id !== 0).flatMap(({ id, lengthBytes }) =>
    Array.from({ length: rounds }, (_, round) => {
      const body = Array.from({ length: lengthBytes }, () => random.below(round % 2 ? 256 : 8));
      const [channel, cargo] =
        id === GYRO_ROTATION ? [5, body] : [3, [0xfb, 0, 0, 0, 0, id, round, ...body.slice(2)]];
      return uartFrame(transfer(channel, sequences[channel]++, cargo));
    }),
  );
  return Buffer.concat(frames);
}

const rvcStream = Buffer.concat([
  Buffer.from("%Hillcrest Labs\r\n"),
  rvcFrame(0),
  hex("AA 7E"),
  rvcFrame(1),
  rvcFrame(2),
]);

onEachRuntime("decode.wasm", (runtime) => {
  describeWithData("on a real capture", () => {
    it.each(BUILDS)("%s gives what the Node host does", async (build) => {
      const text = readFileSync(sharedData("captures/hillcrest-uart-arvr-wire.hex"), "utf8");
      const input = hex(text.replace(/^(#|>|@\d+ +>).*$|@\d+/gm, ""));
      const { stdout, status } = await execute(runtime, shipped(build), { input });
      expect([status, jsonLines(stdout).length]).toEqual([0, 113]);
      expect(jsonLines(stdout)).toEqual(onNode("uart-shtp", input));
    });
  });

  it.each(BUILDS)("%s gives every kind of report as the Node host does", async (build) => {
    const input = everyReport(24);
    const samples = jsonLines((await execute(runtime, shipped(build), { input })).stdout);
    expect(new Set(samples.map(({ sensor }) => sensor)).size).toBe(Object.keys(SENSORS).length - 1);
    expect(samples).toEqual(onNode("uart-shtp", input));
  });

  it("reads RVC a byte at a time, and answers before its input ends", async () => {
    const { child, until, ended } = await launch(runtime, shipped("decode"), { input: null });
    for (const byte of rvcStream) {
      child.stdin.write(Uint8Array.of(byte));
      await new Promise((resolve) => setTimeout(resolve, 1));
    }
    expect(jsonLines(await until(/(.*\n){3}/))).toEqual(onNode("uart-rvc", rvcStream));
    child.stdin.end(hex("AA AA 03"));
    expect(await ended).toMatchObject({ status: 0, stderr: "samples: 3, bytes discarded: 5\n" });
  });

  it("takes a lone RVC frame or nothing, and refuses text", async () => {
    const decode = (input) => execute(runtime, shipped("decode"), { input });
    expect(jsonLines((await decode(rvcFrame(7))).stdout)).toMatchObject([{ values: { yaw: 90 } }]);
    expect(await decode("")).toMatchObject({ status: 0, stdout: "" });
    expect(await decode("7e 01 05 00 01 00 01 7e\n")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("no UART-SHTP or UART-RVC frame"),
    });
  });

  it("ends quietly when its reader goes", async () => {
    const { child, ended } = await launch(runtime, shipped("decode"), { input: everyReport(250) });
    await once(child.stdout, "data");
    child.stdout.destroy();
    expect(await ended).toMatchObject(quietEnd(runtime));
  });
});

describeWithSystem("the scalar builds", [command("wasm-interp", "wabt")], () => {
  const wabt = (tool, ...words) =>
    execFileSync(tool, words, { encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 26 });

  it.each(["decode", "hub"])("%s validates without SIMD, unlike the usual build", (name) => {
    expect(wabt("wasm-validate", "--disable-simd", shipped(`${name}.scalar`))).toBe("");
    expect(() => wabt("wasm-validate", "--disable-simd", shipped(name))).toThrow();
  });

  /** The interpreter has no WASI, so its calls become functions: they read `input`, and sum the output. */
  function interpret(name, input, calls) {
    const bodies = {
      fd_read: `(memory.copy (i32.load (local.get 1)) (global.get $input) (global.get $left))
        (i32.store (local.get 3) (global.get $left)) (global.set $left (i32.const 0))`,
      fd_write: `(i32.store (local.get 3) (i32.const 1))
        (if (i32.eq (local.get 0) (i32.const 1)) (then (global.set $sum (i32.add
          (i32.mul (global.get $sum) (i32.const 31)) (i32.load8_u (i32.load (local.get 1)))))))`,
    };
    const inputAt = 20 * 65536;
    const escaped = [...input].map((byte) => `\\${byte.toString(16).padStart(2, "0")}`).join("");
    const additions = `(global $sum (mut i32) (i32.const 0)) (global $input i32 (i32.const ${inputAt}))
      (global $left (mut i32) (i32.const ${input.length})) (data (i32.const ${inputAt}) "${escaped}")`;
    const text = wabt("wasm2wat", shipped(`${name}.scalar`));
    const numberOf = (call) => new RegExp(`export "${call}" \\(func (\\d+)`).exec(text)[1];
    const run = `(func (export "run") (result i32) ${calls.map((call) => `(call ${numberOf(call)})`).join(" ")}
      ${calls.includes("_start") ? "(global.get $sum)" : ""})`;
    const linked = text
      .replace(
        /\(import "\w+" "(\w+)" \(func \(;\d+;\) (\(type \d+\))\)\)/g,
        (_, call, type) =>
          `(func ${type} ${call === "proc_exit" ? "unreachable" : `${bodies[call] ?? ""} (i32.const 0)`})`,
      )
      .replace(/\(export "\w+" \(func \d+\)\)/g, "")
      .replace(/\(memory \(;0;\) \d+ \d+\)/, "(memory 21 21)")
      .replace(/\)\s*$/, () => `${additions} ${run})`);
    wabt("wat2wasm", folder.write("linked.wat", linked), "-o", folder.at("linked.wasm"));
    const answer = wabt(
      "wasm-interp",
      "--disable-simd",
      "--run-all-exports",
      folder.at("linked.wasm"),
    );
    return Number(/^run\(\) => i32:(\d+)\n$/.exec(answer)?.[1]);
  }

  it("decode gives the same bytes in an interpreter", async () => {
    const input = everyReport(2);
    const { stdout } = await execute("node-wasi", shipped("decode"), { input });
    const sum = Buffer.from(stdout).reduce((total, byte) => (Math.imul(total, 31) + byte) >>> 0, 0);
    expect(stdout.length).toBeGreaterThan(5000);
    expect(interpret("decode", input, ["_start"])).toBe(sum);
  });

  it("the hub starts up in an interpreter", () => {
    const calls = ["tickwork_start_sizing", "tickwork_start", "tickwork_memory_used"];
    const { memoryUsedBytes } = tryWasiStart(readFileSync(shipped("hub.scalar")), true);
    expect(interpret("hub", [], calls)).toBe(memoryUsedBytes);
  });
});
