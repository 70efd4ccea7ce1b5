// What firmware asks of a device, in a form in which two builds' requests can be compared.

import { hex } from "../../checks.js";
import { StorageCall } from "../../generated/ports.js";
import type { Core } from "../core.js";

export interface Question {
  /**
   * An exchange is answered only by the next recorded one, which must be the same. A reading is
   * answered by the one of its time. An output needs no answer but its status.
   */
  kind: "exchange" | "reading" | "output";
  /** Questions on one channel of a device keep their order. */
  channel: string;
  /** Completes "it asks ...". */
  text: string;
  reply?: { address: number; count: number };
}

/** The arguments that follow the task and the handle. */
type Ask = (core: Core, ...values: number[]) => Question;

const SETTERS = [
  ...["pin_write", "pin_configure", "spi_configure", "uart_configure", "uart_break"],
  ...["can_configure", "adc_configure", "dac_write", "pwm_apply"],
];

const bytesAt = ({ bytes }: Core, address: number, count: number) =>
  Array.from(bytes.subarray(address, address + count), (byte) => hex(byte).slice(2)).join(" ");

const output = (channel: string, text: string): Question => ({ kind: "output", channel, text });
const reading = (channel: string, address: number, count: number): Question => ({
  kind: "reading",
  channel,
  text: `for ${channel}`,
  reply: { address, count },
});

function storageQuestion(
  core: Core,
  call: StorageCall,
  nameAt: number,
  offset: number,
  address: number,
  count: number,
): Question {
  const name = core.text(nameAt);
  const channel = call === StorageCall.Next ? "the list" : `file ${name}`;
  const text = `to ${StorageCall[call]?.toLowerCase()} "${name}" at ${offset}`;
  if (call <= StorageCall.Read)
    return {
      kind: "exchange",
      channel,
      text: `${text}, for ${count} bytes`,
      reply: { address, count },
    };
  return output(
    channel,
    `${text} ${call === StorageCall.Rename ? core.text(address) : bytesAt(core, address, count)}`,
  );
}

export const QUESTIONS: Partial<Record<string, Ask>> = {
  i2c_transfer: (core, target, writeAt, writeCount, address, count) => {
    const parts = [
      writeCount > 0 && `write ${bytesAt(core, writeAt, writeCount)}`,
      count > 0 && `read ${count} bytes`,
    ].filter(Boolean);
    return {
      kind: "exchange",
      channel: hex(target),
      text: `to ${parts.join(" and ") || "probe"} at address ${hex(target)}`,
      reply: { address, count },
    };
  },
  spi_transfer: (core, writeAt, address, count, keepsSelected) => {
    const sent = writeAt === 0 ? `${count} zeros` : bytesAt(core, writeAt, count);
    const text = `to send ${sent}${address === 0 ? "" : " and read"}${keepsSelected ? ", staying selected" : ""}`;
    return {
      kind: "exchange",
      channel: "bus",
      text,
      reply: { address, count: address === 0 ? 0 : count },
    };
  },
  storage_call: storageQuestion,
  pin_read: (_, address) => reading("its level", address, 1),
  adc_convert: (_, channel, address) => reading(`channel ${channel}`, address, 4),
  counter_read: (_, address) => reading("its count", address, 8),
  can_check: () => reading("its state", 0, 0),
  uart_write: (core, from, count) => output("line", bytesAt(core, from, count)),
  can_send: (core, id, isExtended, isRemote, from, count) =>
    output("bus", `${id} ${isExtended} ${isRemote ? count : bytesAt(core, from, count)}`),
  display_show: () => output("screen", ""),
  ...Object.fromEntries(
    SETTERS.map((name): [string, Ask] => [
      name,
      (_, ...values) => output(name, [0, 1, 2, 3, 4].map((at) => values[at] ?? 0).join()),
    ]),
  ),
};
