import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Pwm, PwmSettings } from "../../board/board.js";
import { checkInteger, failure } from "../../checks.js";
import { TickworkError } from "../../errors.js";
import { Status } from "../../generated/base.js";
import { Folder, type FolderKind } from "./folder.js";
import { PwmChannel } from "./pwm-channel.js";

/** Options for `openPwm`. */
export interface PwmOptions {
  /** Of the chip. The default is 0, which is GPIO 18 on a Raspberry Pi 4. On a Pi 5 that pin is 2. */
  channel?: number;
  /** How long udev may take to make a newly exported channel writable. The default is 2000. */
  exportTimeoutMs?: number;
}

/** A Linux PWM channel, from `openPwm`. */
export interface PwmAdapter extends Pwm {
  /** It is done on return, so that start-up code and handlers too hear of a refusal. */
  apply(settings: PwmSettings): void;
  leave(settings: PwmSettings): void;
  /**
   * Disables the output, and unexports the channel unless it was found exported. After `leave` it
   * does neither.
   */
  close(): Promise<void>;
}

const RETRY_MS = 10;
const REFUSED = [
  Status.Unsupported,
  "the chip does not have this frequency or polarity; choose another",
] as const;

const PWM: FolderKind = {
  noun: "a PWM chip",
  example: "/sys/class/pwm/pwmchip0",
  names: /^pwmchip\d+$/,
  howToEnable: "enable one in the device tree (on a Raspberry Pi, `dtoverlay=pwm` in config.txt)",
  subsystem: "pwm",
  meanings: {
    EBUSY: [Status.Busy, "a driver or another program has the channel; free it, or use another"],
    EINVAL: REFUSED,
    ERANGE: REFUSED,
  },
};

function requireUsable(output: Folder): void {
  for (const name of ["period", "duty_cycle", "enable"]) output.requireWritable(name);
  if (output.has("polarity")) output.requireWritable("polarity");
}

/** The kernel makes the attributes for root, and udev hands them over a moment later. */
async function awaitUsable(output: Folder, timeoutMs: number): Promise<void> {
  for (let waitedMs = 0; waitedMs < timeoutMs; waitedMs += RETRY_MS) {
    try {
      return requireUsable(output);
    } catch {
      await sleep(RETRY_MS);
    }
  }
  if (output.has("period")) return requireUsable(output);
  const reason = "it did not appear when it was exported; see what `dmesg` says of the driver";
  throw failure(Status.NotFound, `open ${output.path}`, reason);
}

function unlessGone(action: () => void): void {
  try {
    action();
  } catch (error) {
    if (!(error instanceof TickworkError && error.status === Status.Disconnected)) throw error;
  }
}

/** Opens one channel of a Linux PWM chip, such as `/sys/class/pwm/pwmchip0`. */
export async function openPwm(path: string, options: PwmOptions = {}): Promise<PwmAdapter> {
  const { channel = 0, exportTimeoutMs = 2000 } = options;
  const chip = new Folder(path, PWM);
  if (!chip.list().includes("npwm")) throw chip.wrongKind();
  checkInteger(`a channel of ${path}`, channel, 0, chip.number("npwm") - 1);
  checkInteger("exportTimeoutMs", exportTimeoutMs, 0, 60_000);

  const output = new Folder(join(path, `pwm${channel}`), PWM);
  const isExportedHere = !chip.has(`pwm${channel}`);
  if (isExportedHere) chip.write("export", channel);
  const unexport = () => isExportedHere && unlessGone(() => chip.write("unexport", channel));
  let pwm: PwmChannel;
  try {
    await awaitUsable(output, isExportedHere ? exportTimeoutMs : 0);
    pwm = new PwmChannel(output);
  } catch (error) {
    if (chip.has(`pwm${channel}`)) unexport();
    throw error;
  }

  let closing: Promise<void> | undefined;
  let isLeft = false;
  const close = () => {
    if (isLeft) return output.close();
    try {
      unlessGone(() => pwm.disable());
    } finally {
      output.close();
      unexport();
    }
  };
  return {
    apply(settings) {
      pwm.apply(settings);
      isLeft = false;
    },
    leave(settings) {
      pwm.apply(settings);
      isLeft = true;
    },
    close: () => (closing ??= new Promise((resolve) => resolve(close()))),
  };
}
