// The package as its users get it. Each install starts at once, so that the tarball's checks run
// while the install from git is building.

import { cpSync, existsSync, readFileSync, rmSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { SHIPPED_MODULES } from "../../tools/build/shipped.js";
import { jsonLines, ROOT, scratchFolder, startProgram } from "../support/command.js";
import { condaCommand, describeWithSystem } from "../support/system.js";
import { commitWorkingTree, env, filesIn, install, pack, run } from "./install.js";

const TSC = join(ROOT, "node_modules/typescript/bin/tsc");
const PROJECT = join(import.meta.dirname, "project");
const TYPE_CHECKS = {
  "for Node, without the DOM": "--module NodeNext --lib ES2023 --types node",
  "for a bundler, without Node": "--module ESNext --moduleResolution bundler --lib ES2023,DOM",
};

const scratch = scratchFolder();
const installs = {};

const packageIn = (name) => join(scratch.at(name), "node_modules/tickwork");
const commandIn = (folder) => join(folder, "node_modules/.bin/tickwork");
const tickwork = (folder, words) => run(folder, commandIn(folder), ...words.split(" "));

beforeAll(() => {
  const tarball = pack(scratch.path);
  const start = (name, source, ...flags) => {
    installs[name] = source.then(async (spec) => {
      await install(scratch.at(name), spec, ...flags);
      cpSync(PROJECT, scratch.at(name), { recursive: true });
    });
    // Its suite reports a failure.
    installs[name].catch(() => {});
  };
  start("git", commitWorkingTree(scratch.at("repository.git")));
  start("tarball", tarball);
  start("blocked", tarball, "--ignore-scripts");
  start("bare", tarball, "--omit=optional", "--ignore-scripts");
});

afterAll(() => Promise.allSettled(Object.values(installs)));

async function expectReadingWorks(folder) {
  const { x, y, z } = JSON.parse(await run(folder, process.execPath, "read.js")).values;
  expect(Math.hypot(x, y, z)).toBeCloseTo(9.81, 1);
}

async function expectDecodingWorks(folder) {
  const reading = "read --virtual --count 20 --format jsonl --capture capture.txt";
  const read = jsonLines(await tickwork(folder, reading));
  const decoded = jsonLines(await tickwork(folder, "decode capture.txt --format jsonl"));
  expect(read).toHaveLength(20);
  expect(decoded.slice(0, 20).map(({ values }) => values)).toEqual(
    read.map(({ values }) => values),
  );
}

describe("with no optional packages, no install scripts and no AssemblyScript compiler", () => {
  const folder = scratch.at("bare");

  beforeAll(async () => {
    await installs.bare;
    for (const name of ["assemblyscript", "binaryen"])
      rmSync(join(folder, "node_modules", name), { recursive: true });
  });

  it("has no native code", () => {
    const files = filesIn(join(folder, "node_modules"));
    expect(files.filter((path) => /\.node$|binding\.gyp$/.test(path))).toEqual([]);
  });

  it("reads a sensor from a program", () => expectReadingWorks(folder));

  it("reads and decodes with the command", () => expectDecodingWorks(folder));

  it("runs shipped firmware", async () => {
    expect(await tickwork(folder, "run hub --virtual --for 1s")).toMatch(/heading/);
  });

  it("makes a C project", async () => {
    await tickwork(folder, "build thermometer --target c -o in-c");
    const files = ["CMakeLists.txt", "core/run.c", "stm32f405/memory.ld", "generated/module.c"];
    expect(files.filter((file) => !existsSync(join(folder, "in-c", file)))).toEqual([]);
  });
});

describe("with install scripts blocked", () => {
  const folder = scratch.at("blocked");
  const expectEverything = (output) =>
    expect(output.trim().split("\n")).toEqual([
      "gravity",
      "gravity",
      expect.stringMatching(/no such interface/),
      "opened a serial port",
    ]);

  beforeAll(() => installs.blocked);

  it("works under Node, with its native packages and a worker", async () => {
    expectEverything(await run(folder, process.execPath, "everything.js"));
  });

  it("works in a CommonJS bundle", async () => {
    const words = [
      "everything.js",
      "--bundle",
      "--platform=node",
      "--format=cjs",
      "--outfile=bundle.cjs",
    ];
    await run(folder, join(ROOT, "node_modules/.bin/esbuild"), ...words);
    expectEverything(await run(folder, process.execPath, "bundle.cjs"));
  });

  describeWithSystem("under Deno", [condaCommand("deno")], () => {
    it("works", async () => {
      expectEverything(
        await run(
          folder,
          "deno",
          "run",
          "--allow-all",
          "--no-lock",
          "--no-remote",
          "everything.js",
        ),
      );
    });
  });
});

describe.each(["tarball", "git"])("installed from %s", (name) => {
  const folder = scratch.at(name);
  const check = it.concurrent;

  beforeAll(() => installs[name]);

  check("makes, builds and runs a new firmware", async () => {
    await tickwork(folder, "new blink");
    const project = join(folder, "blink");
    expect(existsSync(join(project, ".gitignore"))).toBe(true);
    await tickwork(folder, "build blink/assembly/main.ts -o blink/firmware.wasm");
    const output = await tickwork(folder, "run blink/firmware.wasm --virtual --for 1200ms");
    expect(output).toMatch(/LED on/);
  });

  check("runs the hub", async () => {
    expect(await tickwork(folder, "run hub --virtual --for 1s")).toMatch(/heading/);
  });

  check("reads a sensor from a program", () => expectReadingWorks(folder));

  check("decodes a capture that it made", () => expectDecodingWorks(folder));

  check.each(["node-wasi", "wasmtime"])("runs a WASI module under %s", async (runtime) => {
    const words = `run hub --runtime ${runtime} --set sensors=gravity:50 --for 1s`;
    expect(jsonLines(await tickwork(folder, words)).at(-1)).toMatchObject({ sensor: "gravity" });
  });

  check("serves the page, and every file of it", async () => {
    const server = startProgram(commandIn(folder), ["web", "--port", "0"], { cwd: folder, env });
    try {
      const url = (await server.until(/\/\n/)).trim();
      const page = await (await fetch(url)).text();
      const linked = [...page.matchAll(/(?:src|href)="\.\/([^"]+)"/g)].map(([, path]) => path);
      expect(linked).toContainEqual(expect.stringMatching(/\.js$/));
      for (const path of [...linked, "hub.wasm", "tracker.wasm"]) {
        const served = Buffer.from(await (await fetch(url + path)).arrayBuffer());
        expect(served.equals(readFileSync(join(packageIn(name), "dist/web", path))), path).toBe(
          true,
        );
      }
    } finally {
      server.child.kill("SIGINT");
      await server.ended;
    }
  });

  // The two installs have the same files, so each takes one of the configurations.
  check.each([Object.keys(TYPE_CHECKS)[name === "git" ? 1 : 0]])(
    "type-checks in a strict project %s",
    async (kind) => {
      const flags = [
        ...TYPE_CHECKS[kind].split(" "),
        "--typeRoots",
        join(ROOT, "node_modules/@types"),
      ];
      expect(await run(folder, process.execPath, TSC, ...flags)).toBe("");
    },
  );
});

describe("the package's files", () => {
  const root = packageIn("tarball");
  const read = (path) => readFileSync(join(root, path), "utf8");
  let files;

  beforeAll(async () => {
    await installs.tarball;
    files = filesIn(root);
  });

  it("are the same from git as from the tarball", async () => {
    await installs.git;
    expect(filesIn(packageIn("git"))).toEqual(files);
  });

  it("include both builds of each module, and the licences", () => {
    const modules = SHIPPED_MODULES.flatMap(({ name, target = "wasm" }) =>
      ["wasm", "scalar.wasm"].map((ending) => `dist/${target}/${name}.${ending}`),
    );
    const licences = ["LICENSE", "dist/web/licenses.md", "dist/browser/licenses.md"];
    expect([...modules, ...licences].filter((path) => !files.includes(path))).toEqual([]);
  });

  it("include all that the manual links to", () => {
    const links = files
      .filter((path) => path.endsWith(".md") && !path.startsWith("dist/"))
      .flatMap((page) =>
        [
          ...read(page)
            .replace(/`[^`\n]*`/g, "")
            .matchAll(/\]\((?!\w+:)([^)#\s]+)/g),
        ].map(([, link]) => posix.join(dirname(page), link)),
      );
    expect(links).toContain("docs/reference/kernel.md");
    expect(links.filter((path) => !existsSync(join(root, path)))).toEqual([]);
  });

  it("include no tests, benchmarks, settings, maps of JavaScript or types of the command", () => {
    const needless =
      /^(tests|host)\/|(^|\/)(\.|bench\/)|(?<!\.wasm)\.map$|^dist\/tools\/cli\/.*\.d\.ts$/;
    expect(files.filter((path) => needless.test(path))).toEqual([]);
  });

  it("import each dependency, and no package that is not one", () => {
    const { dependencies, optionalDependencies } = JSON.parse(read("package.json"));
    const specifier =
      /(?:^(?:import|export) .*from |\b(?:import|require(?:\.resolve)?)\()"(@?\w[^":]*)"/gm;
    const imported = files
      .filter((path) => /^dist\/(host|tools)\/.*\.js$/.test(path))
      .flatMap((path) => [...read(path).matchAll(specifier)])
      .map(([, name]) => /^(@[^/]+\/)?[^/]+/.exec(name)[0])
      .filter((name) => !(name in optionalDependencies));
    expect(new Set(imported)).toEqual(new Set(Object.keys(dependencies)));
  });
});
