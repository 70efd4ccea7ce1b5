import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, openSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { WASI } from "node:wasi";
import { beforeAll, describe, expect, it } from "vitest";
import { readGpx } from "../../host/index.js";
import { build } from "../../tools/build/index.js";
import { invocationOf } from "../../tools/cli/wasi/runtimes.js";
import { CASES, settingsFor } from "../hal/storage/contract.js";
import { ROOT, scratchFolder, startProgram } from "../support/command.js";
import { execute, launch, linesOf, onEachRuntime, quietEnd, shipped } from "./support.js";

const FLOOD = Array.from({ length: 3000 }, (_, round) =>
  String.fromCharCode(0x30 + (round % 64)).repeat(100),
).join("");
const folder = scratchFolder();
const port = folder.at("port.wasm");

beforeAll(async () => {
  const target = "wasi";
  folder.write(
    "port.wasm",
    (await build(join(ROOT, "tests/wasi/assembly/port.ts"), { target })).wasm,
  );
  const script = join(ROOT, "tests/hal/storage/assembly/script.ts");
  folder.write("storage.wasm", (await build(script, { target, memoryBytes: 2 ** 20 })).wasm);
});

const refusal = (text) => ({ status: 1, stderr: expect.stringContaining(`fault: ${text}`) });

onEachRuntime("the WASI port", (runtime) => {
  const start = (name, settings = {}, options = {}) =>
    launch(runtime, port, { settings: { case: name, ...settings }, ...options });
  const run = async (...parts) => (await start(...parts)).ended;

  it("has settings", async () => {
    const settings = {
      "greeting.text": "a=b, grüß 🧭",
      "sample.rateHz": "1e2",
      "uart.a": "x",
      "uart.b": "y",
    };
    expect((await run("settings", settings)).stdout).toMatch(/^a=b, grüß 🧭\n100\n(a b|b a)\n$/u);
    expect(await run("settings", { "sample.rateHz": "fast" })).toMatchObject(
      refusal('the setting "sample.rateHz" must be a number'),
    );
  });

  it("passes any amount of input on, up to its end", async () => {
    expect(await run("echo", {}, { input: FLOOD })).toMatchObject({
      status: 0,
      stdout: `${FLOOD}ended\n`,
    });
  });

  it.each(["echo", "busy"])("wakes a task for input, in the case %s", async (name) => {
    const { child, until, ended } = await start(name, {}, { input: null });
    for (const word of ["one", "two"]) {
      child.stdin.write(word);
      await until(new RegExp(word));
    }
    child.stdin.end();
    expect(await ended).toMatchObject({ status: 0, stdout: "onetwoended\n" });
  });

  it.each(["< /dev/null", "< input", "<&-"])(
    "reads standard input from %s",
    async (redirection) => {
      folder.write("input", "text");
      const { command, words, env } = await invocationOf(runtime, {
        file: port,
        settings: { case: "echo" },
        folders: [],
      });
      const stdout = execFileSync(
        "/bin/sh",
        ["-c", `"$@" ${redirection}`, "sh", command, ...words],
        { env, cwd: folder.path },
      );
      expect(stdout.toString()).toBe(redirection === "< input" ? "textended\n" : "ended\n");
    },
  );

  it.each([
    ["flood", {}],
    ["uart-flood", { "uart.line": "stdio" }],
  ])("loses nothing to a slow reader, in the case %s", async (name, settings) => {
    const { child, ended } = await start(name, settings, { input: null });
    await once(child.stdout, "data");
    child.stdout.pause();
    setTimeout(() => child.stdout.resume(), 100);
    expect(await ended).toMatchObject({ status: 0, stdout: FLOOD });
  });

  it("never wakes early, and ends when its time is up", async () => {
    const lines = linesOf((await run("tick", { "wasi.forUs": 350_000 })).stdout);
    expect(lines).toEqual(["1 on time", "2 on time", "3 on time"].slice(0, lines.length));
    const virtual = await run("tick", { "wasi.forUs": 3600e6, "wasi.virtual": true });
    expect(linesOf(virtual.stdout).at(-1)).toBe("36000 on time");
  });

  it("keeps time while its input is open and silent", async () => {
    const { until } = await start("listening-tick", {}, { input: null });
    await until(/3 on time/);
  });

  it("ends quietly when its reader goes", async () => {
    const { child, until, ended } = await start("tick");
    await until(/1 on time/);
    child.stdout.destroy();
    expect(await ended).toMatchObject(quietEnd(runtime));
  });

  it("plays a regular file as a UART, and leaves it as it was", async () => {
    const capture = folder.write("capture", "bytes");
    const { stdout } = await run(
      "uart",
      { "uart.line": capture },
      { folders: [ROOT, folder.path] },
    );
    expect([stdout, readFileSync(capture, "utf8")]).toEqual(["ended\n", "bytes"]);
  });

  it("says why a UART cannot be opened", async () => {
    const [settings, folders] = [{ "uart.line": folder.at("none") }, [folder.path]];
    expect(await run("uart")).toMatchObject(
      refusal('the board has no "line": give the setting uart.line=PATH'),
    );
    // Wasmer always opens a root of its own.
    expect(await run("uart", settings)).toMatchObject(
      refusal(runtime === "wasmer" ? "cannot open" : "the runtime has opened no folder that holds"),
    );
    expect(await run("uart", settings, { folders })).toMatchObject(
      refusal(`cannot open "${folder.at("none")}": it does not exist`),
    );
  });

  describe("storage", () => {
    async function perform(name, steps) {
      const card = folder.at(`${runtime}-${name}`);
      mkdirSync(card, { recursive: true });
      const settings = { ...settingsFor(steps), "storage.card": card };
      const folders = [name === "contract" ? card : folder.path];
      const { stdout } = await execute(runtime, folder.at("storage.wasm"), { settings, folders });
      return { card, lines: linesOf(stdout) };
    }

    it("keeps the contract of every storage", async () => {
      // Neither of these can be written in a setting.
      const cases = CASES.filter(([step]) => !/\0|\p{Cs}/u.test(`${step}`));
      const { lines } = await perform(
        "contract",
        cases.map(([step]) => step),
      );
      expect(lines).toEqual(cases.map(([, line]) => line));
    });

    it("records a track, and keeps settings for the next start", async () => {
      const steps = [
        ["start", 1e12],
        ["add", 45, 7, 100, 1e12],
        ["add", 46, 7, 100, 1e12 + 1000],
        "stop",
      ];
      await perform("track", [...steps, ["set", "units", 3], "save"]);
      const { card, lines } = await perform("track", ["repair", "load", ["get", "units"]]);
      expect(lines).toEqual(["Ok 0", "Ok", "Ok 3"]);
      const track = readdirSync(card).find((name) => name.endsWith(".gpx"));
      expect(readGpx(readFileSync(join(card, track))).tracks[0].segments[0]).toHaveLength(2);
    });

    it("lists a folder that takes many reads", async () => {
      const names = Array.from({ length: 90 }, (_, index) => `${"f".repeat(2)}${index + 100}`);
      const { lines } = await perform("many", [
        ...names.map((name) => ["write", name, "", 0]),
        "list",
      ]);
      expect(lines.at(-1)).toBe(`Empty ${names.map((name) => `${name}=0;`).join("")}`);
    });
  });
});

describe("the WASI port's settings", () => {
  async function run(words, env) {
    const { command, words: start } = await invocationOf("node-wasi", {
      file: port,
      settings: {},
      folders: [],
    });
    return startProgram(command, [...start, ...words], { env }).ended;
  }

  it("come from the environment, unless an argument gives them", async () => {
    const env = {
      TICKWORK_CASE: "settings",
      TICKWORK_GREETING_TEXT: "hello",
      TICKWORK_SAMPLE_RATEHZ: "5",
      OTHER: "x".repeat(20_000),
    };
    expect((await run(["sample.rateHz=true"], env)).stdout).toBe("hello\n1\n\n");
  });

  it("are refused if they are no settings, or too large", async () => {
    expect(await run(["--help"], {})).toMatchObject(
      refusal('the argument "--help" is not NAME=VALUE'),
    );
    expect(await run([], { OTHER: "x".repeat(100_000) })).toMatchObject(
      refusal('too little memory for the "environment"'),
    );
  });
});

describe("under WAMR's rules", () => {
  const [SEEK, TELL] = [0x4n, 0x20n];
  /** Which arguments of each call are pointers. WAMR wants a byte of memory behind every one. */
  const POINTERS = {
    args_get: [0, 1],
    environ_get: [0, 1],
    fd_prestat_dir_name: [1],
    path_open: [2, 8],
  };

  /** Runs a module on node:wasi with no environment, and returns what WAMR would have refused. */
  function breaches(file, settings) {
    const words = Object.entries(settings).map(([name, value]) => `${name}=${value}`);
    const [stdin, stdout] = [openSync("/dev/null", "r"), openSync("/dev/null", "w")];
    const preopens = { [folder.path]: folder.path };
    const wasi = new WASI({
      version: "preview1",
      args: [file, ...words],
      preopens,
      stdin,
      stdout,
      stderr: stdout,
    });
    const [found, called] = [[], new Set()];
    const watch = ([name, call]) => [
      name,
      (...values) => {
        called.add(name);
        if (
          POINTERS[name]?.some(
            (index) => values[index] >= instance.exports.memory.buffer.byteLength,
          )
        )
          found.push(`${name} is given the end of memory`);
        if (name === "path_open" && (values[5] & (SEEK | TELL)) === SEEK)
          found.push("a file may seek, but not tell");
        return call(...values);
      },
    ];
    const wasi_snapshot_preview1 = Object.fromEntries(Object.entries(wasi.wasiImport).map(watch));
    const instance = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(file)), {
      wasi_snapshot_preview1,
    });
    wasi.start(instance);
    return { found, called: [...called] };
  }

  it("the hub starts with no environment and no arguments", () => {
    expect(breaches(shipped("hub"), {})).toEqual({
      found: [],
      called: expect.arrayContaining(["environ_get"]),
    });
  });

  it("files are opened with the right to tell, which a seek needs", () => {
    const settings = {
      ...settingsFor([["write", "strict", "text", 0]]),
      "storage.card": folder.path,
    };
    expect(breaches(folder.at("storage.wasm"), settings)).toEqual({
      found: [],
      called: expect.arrayContaining(["fd_seek"]),
    });
  });
});
