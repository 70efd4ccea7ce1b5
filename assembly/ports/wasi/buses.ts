// I2C, SPI and pins, which WASI lacks. A build with `--buses` imports them from its embedder, whose
// calls return when the work is done.

import { Status } from "../../base/status";
import { I2c } from "../../hal/i2c";
import { EdgeListener, Level, Pin, PinMode, Pull } from "../../hal/pin";
import { Spi } from "../../hal/spi";
import { FOREVER } from "../../kernel/duration";
import { Interrupt } from "../../kernel/interrupt";
import { yieldIfDue } from "../../kernel/preemption";
import { now } from "../../kernel/processor";
import { DeviceKind } from "../device-kind";
import { HAS_BUSES } from "../target";
import { refuse } from "./refusal";
import { setting } from "./settings";
import { RESULT } from "./system";


@external("tickwork_buses", "open")
declare function embedderOpen(kind: DeviceKind, nameAt: usize, count: i32): i32;


@external("tickwork_buses", "i2c_transfer")
declare function i2cTransfer(
  handle: i32,
  address: i32,
  writeAt: usize,
  writeCount: i32,
  readAt: usize,
  readCount: i32,
): Status;


@external("tickwork_buses", "spi_configure")
declare function spiConfigure(handle: i32, mode: i32, frequencyHz: i32): Status;


@external("tickwork_buses", "spi_transfer")
declare function spiTransfer(
  handle: i32,
  writeAt: usize,
  readAt: usize,
  count: i32,
  keepSelected: bool,
): Status;


@external("tickwork_buses", "pin_configure")
declare function pinConfigure(handle: i32, mode: PinMode, pull: Pull, startHigh: bool): Status;


@external("tickwork_buses", "pin_read")
declare function pinRead(handle: i32): Level;


@external("tickwork_buses", "pin_write")
declare function pinWrite(handle: i32, high: bool): Status;


@external("tickwork_buses", "pin_next_edge")
declare function pinNextEdge(handle: i32, ageUsAt: usize): Level;

/** The longest sleep between looks for edges. */
export let edgePeriodUs = FOREVER;
let firstWatched: Edges | null = null;

/** A call may have taken long. */
function finished(status: Status): Status {
  yieldIfDue();
  return status;
}


@final
class EmbedderI2c extends I2c {
  constructor(private handle: i32) {
    super();
  }

  protected transact(
    address: i32,
    writeAt: usize,
    writeCount: i32,
    readAt: usize,
    readCount: i32,
  ): Status {
    return finished(i2cTransfer(this.handle, address, writeAt, writeCount, readAt, readCount));
  }
}


@final
class EmbedderSpi extends Spi {
  constructor(private handle: i32) {
    super();
  }

  configure(mode: i32, frequencyHz: i32): Status {
    if (<u32>mode > 3 || frequencyHz <= 0) return Status.InvalidArgument;
    return spiConfigure(this.handle, mode, frequencyHz);
  }

  transfer(writeAt: usize, readAt: usize, count: i32, keepSelected: bool): Status {
    return finished(spiTransfer(this.handle, writeAt, readAt, count, keepSelected));
  }
}


@final
class Edges extends Interrupt {
  listener: EdgeListener | null = null;
  next: Edges | null = null;

  constructor(readonly pin: i32) {
    super();
  }

  protected handle(level: i32, timeUs: i64): void {
    this.listener!.onEdge(level == Level.High, timeUs);
  }
}


@final
class EmbedderPin extends Pin {
  constructor(private edges: Edges) {
    super();
  }

  read(): Level {
    return pinRead(this.edges.pin);
  }

  write(high: bool): Status {
    return pinWrite(this.edges.pin, high);
  }

  configure(mode: PinMode, pull: Pull, startHigh: bool): Status {
    return pinConfigure(this.edges.pin, mode, pull, startHigh);
  }

  listen(listener: EdgeListener): Status {
    const edges = this.edges;
    if (!edges.listener) {
      edges.next = firstWatched;
      firstWatched = edges;
      edgePeriodUs = <i64>setting("wasi.edgePeriodUs", 1000);
    }
    edges.listener = listener;
    return Status.Ok;
  }
}

export function deliverEdges(): void {
  let edges = firstWatched;
  while (edges) {
    const level = pinNextEdge(edges.pin, RESULT);
    const ageUs = load<u32>(RESULT);
    if (level == Level.Unknown) edges = edges.next;
    else edges.raise(level, now() - ageUs);
  }
}

function handleOf(kind: DeviceKind, name: string): i32 {
  const bytes = String.UTF8.encode(name, true);
  return embedderOpen(kind, changetype<usize>(bytes), bytes.byteLength - 1);
}

export function embedderHas(kind: DeviceKind, name: string): bool {
  const isBus = kind == DeviceKind.I2c || kind == DeviceKind.Spi || kind == DeviceKind.Pin;
  return isBus && handleOf(kind, name) >= 0;
}

function open(kind: DeviceKind, kindName: string, name: string): i32 {
  const handle = HAS_BUSES ? handleOf(kind, name) : -1;
  if (handle >= 0) return handle;
  if (HAS_BUSES) refuse("the board has no " + kindName, name, "");
  else
    refuse(
      "WASI has no " + kindName + ", so it cannot open",
      name,
      ": build with --buses for an embedder that has",
    );
  return unreachable();
}

export function openI2c(name: string): I2c {
  const handle = open(DeviceKind.I2c, "I2C bus", name);
  return HAS_BUSES ? new EmbedderI2c(handle) : unreachable();
}

export function openSpi(name: string): Spi {
  const handle = open(DeviceKind.Spi, "SPI device", name);
  return HAS_BUSES ? new EmbedderSpi(handle) : unreachable();
}

export function openPin(name: string): Pin {
  const handle = open(DeviceKind.Pin, "pin", name);
  return HAS_BUSES ? new EmbedderPin(new Edges(handle)) : unreachable();
}
