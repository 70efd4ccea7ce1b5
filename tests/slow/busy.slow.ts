// The sensor is in this process, and the program that blocks is in another.

import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT, scratchFolder, startProgram } from "../support/command.js";
import { command, describeWithSystem, optionalPackage } from "../support/system.js";
import { sensorOnPty } from "../wasi/support.js";

const folder = scratchFolder();
const PROGRAM = `
import { openBno08x } from "${join(ROOT, "dist/host/node/index.js")}";
const imu = await openBno08x({ bus: process.argv[2], worker: true });
const { periodUs } = await imu.enable("gyroscope", { rateHz: 400 });
const samples = imu.samples();
await imu.clock.sleep(500_000);
const startUs = imu.clock.nowUs();
while (imu.clock.nowUs() < startUs + 5e6);
const all = [];
for await (const sample of samples) if (all.push(sample) && sample.timeUs > startUs + 5.5e6) break;
console.log(JSON.stringify({ all, startUs, periodUs, statistics: imu.statistics() }));
await imu.close();`;

describeWithSystem("a busy program", [command("socat"), optionalPackage("koffi")], () => {
  it("loses none of a BNO08x's samples in 5 s at 400 Hz, with its driver in a worker", async () => {
    await sensorOnPty(folder.at("port"));
    const words = [folder.write("busy.mjs", PROGRAM), folder.at("port")];
    const { stdout, stderr } = await startProgram(process.execPath, words).ended;
    expect(stderr).toBe("");
    const { all, startUs, periodUs, statistics } = JSON.parse(stdout);
    expect(statistics).toMatchObject({
      dropped: 0,
      sensors: { gyroscope: { lost: 0 } },
    });
    const blocked = all.filter(({ timeUs }) => timeUs > startUs && timeUs < startUs + 5e6);
    expect(Math.abs(blocked.length - 5e6 / periodUs)).toBeLessThan(10);
    const steps = all.slice(1).map(({ sequence }, index) => (sequence - all[index].sequence) & 255);
    expect(new Set(steps)).toEqual(new Set([1]));
    // The sensor's own process can be late too, so the typical sample is what is judged.
    const offsetsUs = blocked
      .map(({ timeUs }, index) => timeUs - index * periodUs)
      .sort((left, right) => left - right);
    const tenth = Math.floor(offsetsUs.length / 10);
    expect(offsetsUs.at(-tenth) - offsetsUs[tenth]).toBeLessThan(2 * periodUs);
  });
});
