import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { RecordingWriter } from "../../../host/formats/recording/writer.js";
import * as kernel from "../../../host/generated/kernel.js";
import * as ports from "../../../host/generated/ports.js";
import { Firmware, replay, Status } from "../../../host/index.js";
import { LAYOUTS } from "../../../host/runtime/interface.js";
import { shippedModule } from "../../../tools/build/paths.js";
import { SHIPPED_MODULES } from "../../../tools/build/shipped.js";

const STAMP = `tickwork_interface_${ports.INTERFACE_VERSION}`;

describe("the interface between a module and its host", () => {
  it("has today's layouts under today's version; a change needs a new version", () => {
    expect({
      kernelObject: kernel.KERNEL_OBJECT_LAYOUT,
      waitLine: kernel.WAIT_LINE_LAYOUT,
      task: kernel.TASK_RECORD_LAYOUT,
      hostMailbox: ports.HOST_MAILBOX_LAYOUT,
      uartReceipt: ports.UART_RECEIPT_LAYOUT,
      canReceipt: ports.CAN_RECEIPT_LAYOUT,
    }).toMatchObject(LAYOUTS[ports.INTERFACE_VERSION]);
  });

  it.each([
    [kernel.Pause, "None Idle Ended Busy HostTask"],
    [kernel.TaskState, "Ready Waiting Suspended Ended"],
    [kernel.TraceKind, "Run Wait Wake Interrupt TransferBegin TransferEnd Mark"],
    [ports.DeviceKind, "I2c Spi Uart Pin Display Adc Dac Pwm Counter Can Storage Atlas"],
    [ports.HostCall, "Begin Delay DelayUntil Put Take"],
    [ports.StorageCall, "Next Size Read Write Truncate Rename Remove"],
  ])("only ever adds to the end of enum %#", (members, released) => {
    const names = released.split(" ");
    expect(names.map((_, value) => members[value])).toEqual(names);
  });

  it("keeps the constants of version 1", () => {
    expect({ ...kernel, ...ports }).toMatchObject({
      HIGHEST_PRIORITY: 31,
      HOST_ITEM_BYTES: 128,
      REQUEST_PENDING: 0xff,
      INTERRUPTS_WAITING: 0x100,
    });
  });

  it.each(SHIPPED_MODULES)("is stamped on the module $name", ({ name, target }) => {
    const module = new WebAssembly.Module(readFileSync(shippedModule(name, { target })));
    expect(WebAssembly.Module.exports(module)).toContainEqual({ name: STAMP, kind: "function" });
  });

  it("is refused when it is newer, to run and to replay", async () => {
    const wasm = readFileSync(shippedModule("thermometer", {}));
    wasm.write("tickwork_interface_9", wasm.indexOf(STAMP));
    const refusal = expect.objectContaining({
      status: Status.Unsupported,
      message: expect.stringMatching(/interface version 9.*use a newer Tickwork/),
    });
    expect(() => new Firmware(wasm)).toThrow(refusal);

    const blocks = [];
    new RecordingWriter((bytes) => blocks.push(bytes), wasm, expect.unreachable).end(Status.Ok, "");
    await expect(replay(blocks)).rejects.toThrow(refusal);
  });
});
