// The fleet of docs/guides/deploying.md, as the page gives it, on real brokers.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdirSync } from "node:fs";
import { createServer } from "node:net";
import { userInfo } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it, onTestFinished } from "vitest";
import { invocationOf } from "../../tools/cli/wasi/runtimes.js";
import { eventually } from "../host/node/support.js";
import { scratchFolder, startProgram } from "../support/command.js";
import { blocksOf } from "../support/manual.js";
import { command, describeWithSystem, systemFile } from "../support/system.js";
import { sensorOnPty, shipped, WASMTIME } from "../wasi/support.js";

const BROKER = "/usr/sbin/mosquitto";
const DROPS = "$SYS/broker/publish/messages/dropped";
const NEEDS = [
  WASMTIME,
  command("socat"),
  systemFile(BROKER, "mosquitto"),
  command("mosquitto_pub", "mosquitto-clients"),
];
const folder = scratchFolder();

async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
  return port;
}

/** Returns the function that stops it. */
async function startBroker(port, settings) {
  const own = `listener ${port} 127.0.0.1\nallow_anonymous true\nlog_dest stderr\nuser ${userInfo().username}\n`;
  const broker = spawn(BROKER, ["-c", folder.write(`${port}.conf`, own + settings)]);
  const ended = once(broker, "close");
  const stop = () => (broker.kill(), ended);
  onTestFinished(stop);
  let log = "";
  broker.stderr.on("data", (text) => (log += text));
  await eventually(() => expect(log).toContain("running"));
  return stop;
}

/** A `wasmtime` command that takes the recipe's arguments, and passes them to the Wasmtime that there is. */
async function standIn() {
  const bin = folder.at("bin");
  mkdirSync(bin);
  const { command, words } = await invocationOf("wasmtime", {
    file: shipped("hub"),
    settings: {},
    folders: [],
  });
  const start = [command, ...words].map((word) => `'${word}'`).join(" ");
  const script = words.includes("--inherit-env")
    ? `exec env $(printf 'TICKWORK_%s ' "$@") ${start}`
    : `exec ${start} "$@"`;
  chmodSync(folder.write("bin/wasmtime", `#!/bin/sh\nshift 2\n${script}\n`), 0o755);
  return bin;
}

/** Returns the port of its own broker. */
async function startGateway(name, PATH, centralPort, { queueLength, reports = true } = {}) {
  const bridge = blocksOf("deploying.md", "conf")[0]
    .replace("broker.example:1883", `127.0.0.1:${centralPort}`)
    .replace("connection fleet", `connection ${name}`)
    .replaceAll("north", name)
    .replace(/(?<=max_queued_messages )\d+/, (given) => queueLength ?? given)
    .replace(/^topic \$SYS.*\n/m, (line) => (reports ? line : ""));
  const port = await freePort();
  await startBroker(port, bridge);
  const PORT = folder.at(name);
  await sensorOnPty(PORT);
  const recipe = blocksOf("deploying.md", "sh").find((block) => block.startsWith("#!/bin/bash"));
  const env = { PATH, PORT, BROKER: `mqtt://127.0.0.1:${port}` };
  const gateway = spawn("bash", ["-c", recipe], { env, detached: true, stdio: "ignore" });
  onTestFinished(() => void process.kill(-gateway.pid));
  return port;
}

describeWithSystem("the fleet recipe", NEEDS, () => {
  it("loses nothing while the broker is away for 30 s, or counts what a short queue drops", async () => {
    const startUs = Date.now() * 1000;
    const port = await freePort();
    const central = `persistence true\npersistence_location ${folder.path}/\nmax_queued_messages 0\n`;
    const stopCentral = await startBroker(port, central);
    const words = `-h 127.0.0.1 -p ${port} -t fleet/# -q 1 -v -c -i collector`;
    const subscriber = startProgram("mosquitto_sub", words.split(" "));
    onTestFinished(() => void subscriber.child.kill());
    let text = "";
    subscriber.child.stdout.on("data", (more) => (text += more));
    const messages = (topic) =>
      text
        .split("\n")
        .slice(0, -1)
        .filter((line) => line.startsWith(`fleet/${topic} `))
        .map((line) => JSON.parse(line.slice(line.indexOf(" "))));
    /** In order, without those that came twice. */
    const samplesOf = (name) =>
      [
        ...new Map(
          messages(`${name}/imu`)
            .filter(({ sensor }) => sensor)
            .map((sample) => [`${sample.timeUs} ${sample.sequence}`, sample]),
        ).values(),
      ].sort((left, right) => left.timeUs - right.timeUs);
    async function hearAllAfter(timeUs) {
      while (!["north", "south", "west"].every((name) => samplesOf(name).at(-1)?.timeUs > timeUs))
        await sleep(500);
    }

    const PATH = `${await standIn()}:${process.env.PATH}`;
    await startGateway("north", PATH, port);
    await startGateway("south", PATH, port, { queueLength: 500 });
    const westPort = await startGateway("west", PATH, port, { queueLength: 500, reports: false });
    await hearAllAfter(Date.now() * 1000 + 3e6);
    await stopCentral();
    await sleep(30_000);
    await startBroker(port, central);
    // Drops go on until a bridge has reconnected, and their count is published every ten seconds.
    await hearAllAfter(Date.now() * 1000);
    await hearAllAfter(Date.now() * 1000 + 13e6);

    const north = samplesOf("north");
    expect(north[0].timeUs).toBeGreaterThan(startUs);
    expect(Math.abs(north.at(-1).timeUs - Date.now() * 1000)).toBeLessThan(2e6);
    const steps = north
      .slice(1)
      .map(({ sequence }, index) => (sequence - north[index].sequence) & 255);
    expect(new Set(steps)).toEqual(new Set([1]));
    expect(north.length).toBeGreaterThan(45 * 50);
    expect(messages(`north/${DROPS}`).at(-1) ?? 0).toBe(0);

    const lostBy = (name) =>
      samplesOf(name).reduce((sum, { timeUs, sequence }, index, samples) => {
        if (index === 0) return 0;
        const step = (sequence - samples[index - 1].sequence) & 255;
        const periods = (timeUs - samples[index - 1].timeUs) / 20_000;
        return sum + step + 256 * Math.round((periods - step) / 256) - 1;
      }, 0);
    expect(Math.min(lostBy("south"), lostBy("west"))).toBeGreaterThan(900);
    // A broker also counts the reports of its own that it had no room for. West queues none.
    expect(messages(`south/${DROPS}`).at(-1)).toBeGreaterThanOrEqual(lostBy("south"));
    const ask = `-h 127.0.0.1 -p ${westPort} -t ${DROPS} -C 1`;
    const { stdout } = await startProgram("mosquitto_sub", ask.split(" ")).ended;
    expect(Number(stdout)).toBe(lostBy("west"));
  });
});
