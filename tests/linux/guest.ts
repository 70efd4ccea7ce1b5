// A machine in QEMU for a suite: software emulation, no network device, and two CAN cards on one bus.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { deserialize, serialize } from "node:v8";
import { afterAll, afterEach, beforeAll } from "vitest";
import { ROOT } from "../support/command.js";
import { prepareImage } from "./image.js";

const SOCKETS = ["agent", "monitor", "serial"];

function options({ kernel, initramfs }, folder) {
  const agent = join(ROOT, "tests/linux/agent.js");
  const node = realpathSync(process.execPath);
  return [
    ...["-machine", "q35,accel=tcg", "-cpu", "max", "-m", "1536", "-smp", "1"],
    ...["-nodefaults", "-nic", "none", "-display", "none", "-no-reboot", "-serial", "stdio"],
    ...["-kernel", kernel, "-initrd", initramfs],
    ...["-append", `console=ttyS0 quiet panic=-1 mitigations=off node="${node}" agent="${agent}"`],
    ...["-virtfs", "local,path=/,mount_tag=host,security_model=none,readonly=on,multidevs=remap"],
    ...["agent", "monitor"].flatMap((name) => [
      "-chardev",
      `socket,id=${name},path=${join(folder, name)}`,
    ]),
    ...["-device", "virtio-serial", "-device", "virtserialport,chardev=agent"],
    ...["-mon", "chardev=monitor", "-device", "qemu-xhci"],
    ...["-object", "can-bus,id=can"],
    ...["-device", "kvaser_pci,canbus=can", "-device", "kvaser_pci,canbus=can"],
  ];
}

/** Call it inside a suite. `run(body, ...values)` calls `body(context, ...values)` in agent.js. */
export function useGuest() {
  const folder = mkdtempSync(join(tmpdir(), "tickwork-"));
  const waiting = new Map();
  const servers = [];
  const guest = { sockets: {}, run, monitor: (line) => guest.sockets.monitor.write(`${line}\n`) };
  let qemu;
  let lastId = 0;
  const reply = (id) => new Promise((resolve, reject) => waiting.set(id, { resolve, reject }));

  /** `body` can capture no variable. */
  function run(body, ...values) {
    const message = serialize({ id: ++lastId, source: body.toString(), values });
    guest.sockets.agent.write(`${message.toString("base64")}\n`);
    return reply(lastId);
  }

  /** QEMU connects again each time that a socket is given to a new device. */
  function listen(name) {
    const server = createServer((socket) => {
      guest.sockets[name] = socket.on("error", () => undefined);
      if (name === "monitor") socket.resume();
      if (name !== "agent") return;
      createInterface({ input: socket }).on("line", (line) => {
        const { id, result, error } = deserialize(Buffer.from(line, "base64"));
        if (error) waiting.get(id).reject(new Error(error));
        else waiting.get(id).resolve(result);
      });
    });
    servers.push(server.listen(join(folder, name)));
    return once(server, "listening");
  }

  beforeAll(async () => {
    const image = prepareImage();
    await Promise.all(SOCKETS.map(listen));
    qemu = spawn("qemu-system-x86_64", options(image, folder));
    let log = "";
    for (const stream of [qemu.stdout, qemu.stderr]) stream.on("data", (text) => (log += text));
    qemu.on("close", () => {
      for (const { reject } of waiting.values()) reject(new Error(`QEMU has ended:\n${log}`));
    });
    await reply(0);
  }, 900_000);

  afterEach(() => run(async ({ release, wires }) => (await release(), wires())));

  afterAll(() => {
    qemu?.kill();
    for (const server of servers) server.close();
    rmSync(folder, { recursive: true });
  });

  guest.serialPath = join(folder, "serial");
  return guest;
}
