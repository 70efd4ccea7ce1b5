// Runs in the guest. It calls the functions that guest.ts sends it, on the built package.

import { Buffer } from "node:buffer";
import * as childProcess from "node:child_process";
import * as fs from "node:fs";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { deserialize, serialize } from "node:v8";
import * as tickwork from "../../dist/host/node/index.js";

const LOG = "/sys/module/wires/parameters/log";
const channel = fs.openSync(`/dev/${fs.readdirSync("/sys/class/virtio-ports")[0]}`, "r+");
const held = [];

const context = {
  ...tickwork,
  fs,
  childProcess,
  sleep,
  // Not 0, so that a time that has not been converted cannot pass for one that has.
  clock: new tickwork.RealClock({ startUs: -5e12 }),
  state: {},
  shell: (line) => childProcess.execSync(line, { encoding: "utf8" }),
  /** Awaits an adapter, which is closed when the test ends. */
  hold: async (opening) => held[held.push(await opening) - 1],
  async release() {
    for (const part of held.splice(0).reverse()) await part.close();
    context.state = {};
  },
  /** What has crossed the wires since the last call. */
  wires() {
    const entries = fs.readFileSync(LOG, "utf8").trim().split(";").slice(0, -1);
    fs.writeFileSync(LOG, "\0");
    return entries;
  },
  /** The status and message with which `action` fails. */
  async refusal(action) {
    try {
      await action();
      return "no refusal";
    } catch ({ status, message }) {
      return `${tickwork.Status[status]}: ${message}`;
    }
  },
  async until(isMet) {
    while (!(await isMet())) await sleep(10);
  },
};

function send(message) {
  const bytes = Buffer.from(`${serialize(message).toString("base64")}\n`);
  for (let sent = 0; sent < bytes.length;) sent += fs.writeSync(channel, bytes, sent);
}

createInterface({ input: fs.createReadStream("", { fd: channel }) }).on("line", async (line) => {
  const { id, source, values } = deserialize(Buffer.from(line, "base64"));
  try {
    send({ id, result: await new Function(`return ${source}`)()(context, ...values) });
  } catch (error) {
    send({ id, error: `${error.stack}` });
  }
});
send({ id: 0 });
