// One raw CAN socket. Numbers are from linux/can.h, linux/can/raw.h and linux/can/error.h.

import type { CanFrame } from "../../board/board.js";
import { Status } from "../../generated/base.js";
import type { Handle } from "../system/connection.js";
import { errorName } from "../system/errors.js";
import { integers, type Libc } from "../system/libc.js";

const [PF_CAN, SOCK_RAW, SOCK_NONBLOCK, SOCK_CLOEXEC, CAN_RAW] = [29, 3, 0x800, 0x8_0000, 1];
const [SOL_SOCKET, SO_RCVBUF, SO_MEMINFO] = [1, 8, 55];
const [SOL_CAN_RAW, CAN_RAW_ERR_FILTER] = [101, 2];
const SIOCGSTAMP = 0x8906;
const MEMORY_INFO = { drops: 32, sizeBytes: 36 };
const FRAME = { id: 0, length: 4, data: 8, sizeBytes: 16 };
const [IS_EXTENDED, IS_REMOTE, IS_ERROR, ID_MASK] = [1 << 31, 1 << 30, 1 << 29, 0x1fff_ffff];
const [ERROR_OF_CONTROLLER, ERROR_BUS_OFF] = [0x04, 0x40];
/** A send that timed out, and errors of the protocol, transceiver, acknowledgement and bus. */
const ERRORS_OF_BUS = 0x01 | 0x08 | 0x10 | 0x20 | 0x80;
const [CONTROLLER_OVERFLOWED, CONTROLLER_WARNED] = [0x03, 0x3c];
/** The kernel grants no more than `net.core.rmem_max`. */
const RECEIVE_BUFFER_BYTES = 4 << 20;
/** So that a flooded bus leaves the event loop time for other work. */
const FRAMES_PER_TURN = 1024;

export interface SocketListener {
  onFrame(frame: CanFrame, ageUs: number): void;
  onTrouble(status: Status): void;
  onLost(socket: CanSocket): void;
}

function troubleOf(id: number, controllerFlags: number): Status {
  const flags = id & ERROR_OF_CONTROLLER ? controllerFlags : 0;
  if (id & ERROR_BUS_OFF) return Status.BusOff;
  if (id & ERRORS_OF_BUS || flags & CONTROLLER_WARNED) return Status.BusFault;
  return flags & CONTROLLER_OVERFLOWED ? Status.Overrun : Status.Ok;
}

export class CanSocket implements Handle {
  private readonly descriptor: number;
  private readonly stopPolling: () => void;
  private readonly frame = Buffer.alloc(FRAME.sizeBytes);
  private readonly time = Buffer.alloc(16);
  private countedDrops = 0;
  private emptyAtMs = performance.now();

  constructor(
    private readonly libc: Libc,
    interfaceIndex: number,
    private readonly listener: SocketListener,
  ) {
    const type = SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC;
    const descriptor = (this.descriptor = libc.call("socket", PF_CAN, type, CAN_RAW));
    try {
      libc.call("setsockopt", descriptor, SOL_CAN_RAW, CAN_RAW_ERR_FILTER, integers(ID_MASK), 4);
      libc.call("setsockopt", descriptor, SOL_SOCKET, SO_RCVBUF, integers(RECEIVE_BUFFER_BYTES), 4);
      // The first question starts the stamping.
      this.ageUs();
      const address = integers(PF_CAN, interfaceIndex, 0, 0, 0, 0);
      libc.call("bind", descriptor, address, address.length);
    } catch (error) {
      libc.call("close", descriptor);
      throw error;
    }
    this.stopPolling = libc.whenReadable(descriptor, (hasFailed) =>
      hasFailed ? listener.onLost(this) : this.receive(),
    );
  }

  /** False if the interface's queue is full. */
  trySend({ id, isExtended, isRemote, data }: CanFrame): boolean {
    const frame = Buffer.alloc(FRAME.sizeBytes);
    frame.writeInt32LE(id | (isExtended ? IS_EXTENDED : 0) | (isRemote ? IS_REMOTE : 0), FRAME.id);
    frame[FRAME.length] = data.length;
    if (!isRemote) frame.set(data, FRAME.data);
    try {
      return this.libc.call("write", this.descriptor, frame, frame.length) === frame.length;
    } catch (error) {
      if (["ENOBUFS", "EAGAIN"].includes(errorName(error))) return false;
      throw error;
    }
  }

  /** How many frames the kernel has thrown away since the last call, for want of room. */
  takeDrops(): number {
    const info = Buffer.alloc(MEMORY_INFO.sizeBytes);
    const length = integers(info.length);
    this.libc.call("getsockopt", this.descriptor, SOL_SOCKET, SO_MEMINFO, info, length);
    const before = this.countedDrops;
    this.countedDrops = info.readUInt32LE(MEMORY_INFO.drops);
    return (this.countedDrops - before) >>> 0;
  }

  close(): Promise<void> {
    this.stopPolling();
    return new Promise((resolve) => resolve(void this.libc.call("close", this.descriptor)));
  }

  receive(): void {
    const { frame, listener } = this;
    for (let count = 0; count < FRAMES_PER_TURN; count++) {
      const askedAtMs = performance.now();
      try {
        this.libc.call("read", this.descriptor, frame, frame.length);
      } catch (error) {
        if (errorName(error) === "EAGAIN") this.emptyAtMs = askedAtMs;
        else listener.onLost(this);
        return;
      }
      const id = frame.readInt32LE(FRAME.id);
      if (id & IS_ERROR) {
        listener.onTrouble(troubleOf(id, frame.readUInt8(FRAME.data + 1)));
        continue;
      }
      const [isExtended, isRemote] = [(id & IS_EXTENDED) !== 0, (id & IS_REMOTE) !== 0];
      const data = new Uint8Array(frame.readUInt8(FRAME.length));
      if (!isRemote) frame.copy(data, 0, FRAME.data);
      listener.onFrame({ id: id & ID_MASK, isExtended, isRemote, data }, this.ageUs());
    }
  }

  /** Of the frame that was read last. Its stamp is by the wall clock, which may have been set since. */
  private ageUs(): number {
    const { libc, time } = this;
    const read = () => time.readUInt32LE(0) * 1e6 + time.readUInt32LE(libc.pointerBytes);
    try {
      libc.ioctl(this.descriptor, SIOCGSTAMP, time);
    } catch {
      return 0;
    }
    const stampUs = read();
    libc.call("gettimeofday", time, null);
    const oldestUs = Math.ceil((performance.now() - this.emptyAtMs) * 1000);
    return Math.max(0, Math.min(read() - stampUs, oldestUs));
  }
}
