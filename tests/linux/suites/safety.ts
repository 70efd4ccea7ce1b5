import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { build } from "../../../tools/build/index.js";
import { COMMAND, ROOT } from "../../support/command.js";

const CHIP = "/sys/class/pwm/pwmchip0";
const BOARD = {
  version: 1,
  pwm: { motor: { device: CHIP, channel: 0 }, servo: { device: CHIP, channel: 1 } },
  pins: { brake: 6 },
};

export function safetySuite({ run }) {
  beforeAll(async () => {
    const { wasm } = await build(join(ROOT, "tests/safety/assembly/motors.ts"));
    const save = ({ fs }, wasm, board) => {
      fs.writeFileSync("/run/motors.wasm", wasm);
      fs.writeFileSync("/run/motors.json", JSON.stringify(board));
    };
    await run(save, wasm, BOARD);
  });

  /** Runs the command, and sends it `signal` once it has driven for `waitMs`. */
  const drive = async (context, command, words, signal, waitMs) => {
    const { childProcess, wires, openGpio, hold, clock, sleep, shell } = context;
    const brake = await hold(openGpio(7, { direction: "input", clock }));
    shell("dmesg -C");
    const all = [command, "run", "/run/motors.wasm", "--board", "/run/motors.json", ...words];
    const child = childProcess.spawn(process.execPath, all);
    if (signal) child.stdout.once("data", () => setTimeout(() => child.kill(signal), waitMs));
    const status = await new Promise((resolve) => child.on("exit", resolve));
    const log = wires();
    if (words.includes("--watchdog")) await sleep(3000);
    return {
      status,
      outputs: [
        ...["pwm0", "pwm1"].map((name) => log.findLast((entry) => entry.startsWith(name))),
        brake.read(),
      ],
      hasBitten: /softdog: Triggered/.test(shell("dmesg")),
    };
  };
  const SAFE = ["pwm0 off", "pwm1 1500000/20000000", true];

  it("leaves the outputs safe after a hang-up, and a fed watchdog disarmed", async () => {
    const outcome = await run(drive, COMMAND, ["--watchdog", "/dev/watchdog"], "SIGHUP", 5000);
    expect(outcome).toEqual({ status: 0, outputs: SAFE, hasBitten: false });
  });

  it("leaves the outputs safe after a fault, and Linux's watchdog to bite", async () => {
    const outcome = await run(drive, COMMAND, [
      "--set",
      "end=index",
      "--watchdog",
      "/dev/watchdog",
    ]);
    expect(outcome).toEqual({ status: 1, outputs: SAFE, hasBitten: true });
  });
}
