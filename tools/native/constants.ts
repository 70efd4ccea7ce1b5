// Writes the C host's constants from the tables that the TypeScript host uses.

import { BLOCK_HEADER_BYTES, MAGIC, NumberForm, Tag } from "../../host/formats/recording/format.js";
import { Status } from "../../host/generated/base.js";
import { FlowControl, LONGEST_FILE_NAME, Parity, PinMode, Pull } from "../../host/generated/hal.js";
import { Pause } from "../../host/generated/kernel.js";
import {
  BUS_TIMEOUT_US,
  DeviceKind,
  INTERRUPTS_WAITING,
  REQUEST_PENDING,
  StorageCall,
} from "../../host/generated/ports.js";
import type { Layouts } from "../../host/runtime/interface.js";
import { SETTINGS_MARK } from "./settings.js";
import { cString } from "./spelling.js";

/** The version that host/c/core/record.c writes. */
const RECORDING_VERSION = 2;

const FIELD_TYPES: Record<string, string> = {
  arrivalUs: "double",
  timeUs: "double",
  data: "uint64_t",
  isExtended: "uint8_t",
  isRemote: "uint8_t",
};

/** `AddressNak` gives `address_nak`, and `I2c` gives `i2c`. */
function words(name: string): string {
  return name.replace(/(?<=[a-z\d])(?=[A-Z])/g, "_").toLowerCase();
}

function enumeration(type: string, prefix: string, members: object): string {
  const rows = Object.entries(members)
    .filter(([, value]) => typeof value === "number")
    .map(([name, value]) => `  TICKWORK_${prefix}${words(name).toUpperCase()} = ${value},\n`);
  return `typedef enum {\n${rows.join("")}} tickwork_${type};\n`;
}

/** The compiler checks that it has put each field where the core has it. */
function record(name: string, { SIZE_BYTES, ...offsets }: Record<string, number>): string {
  const type = `tickwork_${name}`;
  const fields = Object.entries(offsets);
  return [
    "typedef struct {",
    ...fields.map(([field]) => `  ${FIELD_TYPES[field] ?? "uint32_t"} ${words(field)};`),
    `} ${type};`,
    ...fields.map(
      ([field, at]) => `static_assert(offsetof(${type}, ${words(field)}) == ${at}, "misplaced");`,
    ),
    `#define ${type.toUpperCase()}_BYTES ${SIZE_BYTES}\n`,
  ].join("\n");
}

export function constantsHeader(layouts: Layouts): string {
  const constants = {
    BUS_TIMEOUT_US,
    INTERRUPTS_WAITING,
    LONGEST_FILE_NAME,
    BLOCK_HEADER_BYTES,
    TASK_NAME_AT: layouts.task.name,
    RECORDING_START: cString(MAGIC + String.fromCharCode(RECORDING_VERSION)),
    SETTINGS_MARK: cString(SETTINGS_MARK),
  };
  return [
    '#pragma once\n\n#include <assert.h>\n#include <stddef.h>\n#include <stdint.h>\n\n#include "tickwork_module.h"\n',
    enumeration("status", "", { ...Status, Pending: REQUEST_PENDING }),
    enumeration("kind", "", DeviceKind),
    enumeration("pin_mode", "PIN_", PinMode),
    enumeration("pull", "PULL_", Pull),
    enumeration("parity", "PARITY_", Parity),
    enumeration("flow_control", "FLOW_", FlowControl),
    "// The rest are for the host itself.\n",
    enumeration("pause", "PAUSE_", Pause),
    enumeration("storage_call", "STORAGE_", StorageCall),
    enumeration("tag", "TAG_", Tag),
    enumeration("number_form", "NUMBER_", NumberForm),
    record("uart_receipt", layouts.uartReceipt),
    record("can_receipt", layouts.canReceipt),
    ...Object.entries(constants).map(([name, value]) => `#define TICKWORK_${name} ${value}`),
    "",
  ].join("\n");
}
