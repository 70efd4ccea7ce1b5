// Projects from `tickwork new`, as their users work on them: installed by a colleague, tested,
// measured, and for a driver, packed and used from another project.

import { cpSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { beforeAll, describe, expect, it } from "vitest";
import { COMMAND, ROOT, scratchFolder, startProgram } from "../support/command.js";
import { blocksOf } from "../support/manual.js";
import { env, filesIn, run } from "./install.js";

const scratch = scratchFolder();
const [driver, robot] = ["acme-imu", "robot"].map((name) => scratch.at(`colleague/${name}`));

const read = (...path) => readFileSync(join(...path), "utf8");
const write = (path, text) => writeFileSync(join(robot, path), text);
const typeErrorsIn = (project) =>
  run(project, process.execPath, join(ROOT, "node_modules/typescript/bin/tsc"), "-p", "assembly");

async function inRobot(command, ...words) {
  const file = join(robot, "node_modules/.bin", command);
  const result = await startProgram(file, words, { cwd: robot, env }).ended;
  return { ...result, stdout: stripVTControlCharacters(result.stdout) };
}

beforeAll(async () => {
  const author = scratch.at("author/projects");
  mkdirSync(author, { recursive: true });
  await run(author, process.execPath, COMMAND, "new", "--driver", "acme-imu");
  await run(author, process.execPath, COMMAND, "new", "robot");
  // At another depth, where a path that led out of a project would lead nowhere.
  renameSync(author, scratch.at("colleague"));
  for (const project of [driver, robot]) await run(project, "npm", "install");
});

describe("a new project", () => {
  it("has a lock file that names nothing outside it", () => {
    const paths = [...read(robot, "package-lock.json").matchAll(/"file:([^"]*)"/g)];
    expect(paths.length).toBeGreaterThan(0);
    for (const [, path] of paths) expect(path).toMatch(/^vendor\/tickwork-[\d.]+\.tgz$/);
  });

  it.each([
    ["firmware", robot],
    ["a driver", driver],
  ])("for %s builds with no warning, and only files that git ignores", async (_, project) => {
    await run(project, "git", "init", "--quiet");
    await run(project, "git", "add", "--all");
    const words = ["run", "--silent", "build"];
    const result = await startProgram("npm", words, { cwd: project, env }).ended;
    expect(result).toMatchObject({ status: 0, stderr: "" });
    expect(await run(project, "git", "ls-files", "--others", "--exclude-standard")).toBe("");
    expect(await run(project, "git", "ls-files")).toContain("vendor/tickwork-");
  });

  it("runs as VS Code would start it, and replays", async () => {
    const [running, replaying] = JSON.parse(read(robot, ".vscode/launch.json")).configurations;
    const launch = ({ program, args }, ...more) => {
      const words = [program, ...args, ...more].map((word) =>
        word.replace("${workspaceFolder}", robot).replace("${input:recording}", "run.recording"),
      );
      return run(robot, process.execPath, ...words);
    };
    const output = await launch(
      running,
      "--for",
      "700ms",
      "--virtual",
      "--record",
      "run.recording",
    );
    expect([output, await launch(replaying)]).toEqual(Array(2).fill("LED on\nLED off\n"));
  });
});

describe("coverage", () => {
  const lcov = () => read(robot, "coverage/lcov.info");

  it("adds up specs and board tests, and lists what neither reaches", async () => {
    const unused = `export function sign(value: i32): i32 {
      if (value < 0)
        return -1;
      switch (value) {
        case 0:
          return 0;
      }
      return 1;
    }`;
    write("assembly/partly.ts", unused);
    write("assembly/unused.ts", unused);
    write(
      "assembly/partly.spec.ts",
      'import { sign } from "./partly"; it("has a sign", () => { expect(sign(0) + sign(5)).toBe(1); });',
    );
    const table = await run(robot, "npm", "run", "coverage");
    expect(table).toMatch(/assembly\/partly.ts +5 +4 +80 +3\nassembly\/unused.ts +5 +0 +0 +2-8\n/);
    expect(lcov()).toContain(
      "SF:assembly/partly.ts\nDA:2,2\nDA:3,0\nDA:4,2\nDA:6,1\nDA:8,1\nLF:5\nLH:4\nend_of_record\n",
    );
    // The LED is toggled three times by the spec, and three times in the board test. The run of
    // start-up with which a build sizes memory is not counted.
    expect(lcov()).toMatch(/SF:assembly\/blinker.ts\nDA:\d+,6\n[^]*SF:assembly\/main.ts\nDA:7,1\n/);
  });

  it("measures a run of the command, whose recording still replays", async () => {
    const words = "run assembly/main.ts --virtual --for 2s --record covered.recording".split(" ");
    const command = join(robot, "node_modules/.bin/tickwork");
    expect(await inRobot("tickwork", "coverage", "--", command, ...words)).toMatchObject({
      status: 0,
    });
    expect(lcov()).toMatch(/SF:assembly\/blinker.ts\nDA:\d+,5\n/);
    expect((await inRobot("tickwork", "replay", "covered.recording")).stdout).toMatch(/LED off/);
  });

  it.each([
    [["node", "--version"], 1, "no line of the source was run"],
    [["node", "missing.js"], 1, "node missing.js has failed"],
    [["no-such-program"], 1, "cannot run no-such-program: no such file"],
    [["--source", "src", "node"], 2, "there is no folder src"],
  ])("refuses %j", async (words, status, message) => {
    const split = words[0] === "--source" ? words : ["--", ...words];
    expect(await inRobot("tickwork", "coverage", ...split)).toMatchObject({
      status,
      stderr: expect.stringContaining(message),
    });
  });
});

describe("a spec", () => {
  it("from the manual passes", async () => {
    write("assembly/manual.spec.ts", blocksOf("testing.md", "js")[0]);
    expect((await inRobot("asp")).stdout).toContain("manual.spec.ts Pass: 1 / 1");
    rmSync(join(robot, "assembly/manual.spec.ts"));
  });

  it("that fails says why, and the tests after it still run", async () => {
    write(
      "assembly/failing.spec.ts",
      `import { delay, ms, now, openPin, Semaphore, spawn } from "tickwork/assembly";
      const never = new Semaphore();
      describe("each", () => {
      it("waits for ever", () => { never.take(); });
      it("waits for ever beside a periodic task", () => {
        spawn("ticker", 1, (): void => { while (true) delay(ms(1)); });
        never.take();
      });
      it("opens a device", () => { openPin("led"); });
      it("waits in toThrow", () => { expect(() => { delay(1); }).toThrow(); });
      it("fails in another task", () => {
        spawn("other", 1, (): void => { expect(6 * 7).toBe(41); });
        delay(1);
      });
      it("traps", () => { log(1 / <i32>now()); });
      it("passes", () => { delay(1); });
      });`,
    );
    const { status, stdout } = await inRobot("asp");
    rmSync(join(robot, "assembly/failing.spec.ts"));
    expect(stdout).toContain('nothing can wake any task; "test" waits for semaphore "never"');
    expect(stdout).toContain(
      'not ended after 2000 s of virtual time: it waits for semaphore "never"',
    );
    expect(stdout).toContain("a spec has no board");
    expect(stdout).toContain("the function of toThrow() cannot wait");
    expect(stdout.match(/Actual\] *: 42/g)).toHaveLength(1);
    expect(stdout).toContain("traps - divide by zero");
    expect([status, stdout]).toEqual([1, expect.stringContaining("Pass: 1 / 7")]);
  });

  it("still runs with the settings of the first release, which have no transform", async () => {
    const settings = JSON.parse(read(robot, "as-pect.asconfig.json"));
    settings.targets.noCoverage.transform = ["@as-pect/transform"];
    write("first.asconfig.json", JSON.stringify(settings));
    write(
      "first.config.js",
      `export default {
        entries: ["first.spec.ts"],
        instantiate: (memory, createImports, instantiate, binary) =>
          instantiate(binary, createImports({ env: { memory }, "tickwork:context": { suspend() {} } })),
      };`,
    );
    write(
      "first.spec.ts",
      `import { Semaphore, Status } from "tickwork/assembly";
      import "tickwork/assembly/ports/spec";
      it("takes", () => { expect(new Semaphore(1, 1).take(0)).toBe(Status.Ok); });
      throws("cannot wait", () => { new Semaphore().take(1); });`,
    );
    const words = ["--config", "first.config.js", "--as-config", "./first.asconfig.json"];
    expect((await inRobot("asp", ...words)).stdout).toContain("Pass: 2 / 2");
  });
});

describe("a new driver", () => {
  it("passes its tests, and shows an editor no errors", async () => {
    const output = stripVTControlCharacters(await run(driver, "npm", "test"));
    expect(output).toMatch(/Pass: 5 \/ 5[^]*pass 1/);
    expect(await typeErrorsIn(driver)).toBe("");
  });

  describe("once packed", () => {
    beforeAll(async () => {
      const tarball = await run(driver, "npm", "pack", "--silent", "--pack-destination", robot);
      await run(robot, "npm", "install", `./${tarball.trim()}`);
    });

    it("holds the driver and its model, and nothing for working on them", () => {
      expect(filesIn(join(robot, "node_modules/acme-imu"))).toEqual([
        ...["README.md", "assembly/acme100.ts", "assembly/index.ts", "model.js", "package.json"],
      ]);
    });

    it("serves another project's firmware by its bare name, on its README's board", async () => {
      write("assembly/reader.ts", read(driver, "assembly/main.ts").replace("./index", "acme-imu"));
      write("board.json", /```json\n([^]*?)```/.exec(read(driver, "README.md"))[1]);
      const words = "run assembly/reader.ts --board board.json --virtual --for 100ms".split(" ");
      expect(await inRobot("tickwork", ...words)).toMatchObject({
        stdout: "0.00 0.00 9.81 m/s²\n".repeat(2),
        stderr: "",
      });
    });

    it("serves that project's specs and its editor", async () => {
      const spec = read(driver, "assembly/acme100.spec.ts").replace("./acme100", "acme-imu");
      write("assembly/acme.spec.ts", spec);
      expect((await inRobot("asp")).stdout).toMatch(/acme.spec.ts Pass: 5 \/ 5/);
      expect(await typeErrorsIn(robot)).toBe("");
    });
  });
});

describe("from outside the package", () => {
  it("the ADXL345's driver, with its FIFO and self-test, needs only exported names", async () => {
    const source = read(ROOT, "assembly/drivers/imu/analog-devices/adxl345.ts");
    write("assembly/adxl345.ts", source.replaceAll(/from "\.\.\/.*"/g, 'from "tickwork/assembly"'));
    const main = read(driver, "assembly/main.ts").replace("./index", "./adxl345");
    write("assembly/adxl.ts", main.replaceAll("Acme100", "Adxl345"));
    const words = "run assembly/adxl.ts --driver adxl345 --virtual --for 200ms".split(" ");
    const [first] = (await inRobot("tickwork", ...words)).stdout.split("\n");
    expect(Math.hypot(...first.split(" ", 3).map(Number))).toBeCloseTo(9.8, 0);
  });

  it("the balancing robot passes its tests", async () => {
    cpSync(join(robot, "node_modules/tickwork/examples/balancer"), join(robot, "balancer"), {
      recursive: true,
    });
    expect(await run(robot, process.execPath, "--test", "balancer/board.test.js")).toMatch(
      /pass 7/,
    );
  });
});
