import { text } from "node:stream/consumers";
import { beforeAll } from "vitest";
import { startEmulator } from "../../tools/native/emulator.js";
import { buildForC } from "../../tools/native/firmware.js";
import { writeProject } from "../../tools/native/folder.js";
import { makeProject } from "../../tools/native/project.js";
import { stm32Image } from "../../tools/native/toolchain.js";
import { scratchFolder } from "../support/command.js";
import { describeWithSystem } from "../support/system.js";
import { kernelSuite } from "./kernel-suite.js";
import { cmake, execute, inTests, linesOf, LINUX_PORT_NEEDS, STM32_NEEDS } from "./support.js";

const NAMES = ["scenarios", "behaviour"];
/** A case allocates what the build's trial of start-up does not. */
const MEMORY = { memoryBytes: 60 * 1024 };
const folder = scratchFolder();
const projects = {};

/** What `make` gives for the project of each firmware, by name. */
async function forEachFirmware(make) {
  const entries = NAMES.map(async (name) => {
    projects[name] ??= buildForC(inTests(`kernel/assembly/${name}/index.ts`), MEMORY).then(
      ({ wasm }) => makeProject({ wasm }, MEMORY),
    );
    return [name, await make(await projects[name], name)];
  });
  return Object.fromEntries(await Promise.all(entries));
}

describeWithSystem("the kernel, native on Linux", LINUX_PORT_NEEDS, () => {
  let builds;
  beforeAll(async () => {
    builds = await forEachFirmware(({ files }, name) => {
      writeProject(folder.at(name), files);
      return cmake(folder.at(name));
    });
  });

  kernelSuite(async (name, settings) => {
    const words = Object.entries(settings).flatMap((setting) => ["--set", setting.join("=")]);
    const { stdout, stderr, status } = await execute(`${builds[name]}/firmware`, words);
    const [, report = `status ${status}`] = (status === 1 && /^error: (.*)\n$/.exec(stderr)) || [];
    return { lines: linesOf(stdout), fault: status === 0 ? null : report };
  });
});

describeWithSystem("the kernel, on the emulated STM32", STM32_NEEDS, () => {
  let images;
  beforeAll(async () => {
    images = await forEachFirmware((project) => stm32Image(project));
  });

  kernelSuite(async (name, settings) => {
    const { console, ended } = await startEmulator(images[name], { settings });
    return { lines: linesOf(await text(console)), fault: await ended };
  });
});
