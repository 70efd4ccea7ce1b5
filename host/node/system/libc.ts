// The system calls that Node lacks, through koffi.

import { getSystemErrorName } from "node:util";
import { loadPackage } from "./packages.js";

type Argument = number | Uint8Array | null;

interface NativeFunction {
  (...values: Argument[]): number;
  async(...values: [...Argument[], (error: Error | null, result: number) => void]): void;
}

interface Koffi {
  load(path: null): { func(declaration: string): NativeFunction };
  errno(): number;
  address(bytes: Uint8Array): bigint;
  sizeof(type: string): number;
  node: {
    poll(
      descriptor: number,
      events: { readable: boolean },
      callback: (status: number) => void,
    ): { close(): void };
  };
}

const DECLARATIONS = {
  ioctl: "int ioctl(int, unsigned long, void *)",
  ioctlWithValue: "int ioctl(int, unsigned long, unsigned long)",
  socket: "int socket(int, int, int)",
  bind: "int bind(int, void *, unsigned int)",
  sendto: "long sendto(int, void *, size_t, int, void *, unsigned int)",
  setsockopt: "int setsockopt(int, int, int, void *, unsigned int)",
  getsockopt: "int getsockopt(int, int, int, void *, void *)",
  gettimeofday: "int gettimeofday(void *, void *)",
  open: "int open(void *, int, int)",
  flock: "int flock(int, int)",
  read: "long read(int, void *, size_t)",
  write: "long write(int, void *, size_t)",
  close: "int close(int)",
  poll: "int poll(void *, unsigned long, int)",
};

/** Each call throws an error with an `errno` when it fails. */
export interface Libc {
  readonly pointerBytes: number;
  /** Stores at `at` a pointer to `targetAt`. One block holds both, so that neither is collected. */
  point(block: Uint8Array, at: number, targetAt: number): void;
  call(name: keyof typeof DECLARATIONS, ...values: Argument[]): number;
  ioctl(descriptor: number, request: number, argument: Uint8Array): void;
  /** For a call that waits on a bus. */
  ioctlOffThread(descriptor: number, request: number, argument: Uint8Array): Promise<number>;
  setNonBlocking(descriptor: number): void;
  /** Has the event loop watch a descriptor, until the function returned is called. */
  whenReadable(descriptor: number, callback: (hasFailed: boolean) => void): () => void;
}

const FIONBIO = 0x5421;
const POLLIN = 1;

/** Deno has none of libuv, and ends the process when a native package asks for it. */
export const HAS_LIBUV = !("Deno" in globalThis);

/** @internal The bytes of C `int`s. */
export const integers = (...values: number[]): Buffer =>
  Buffer.from(Int32Array.from(values).buffer);

function bind(koffi: Koffi): Libc {
  // Null is the process itself, which suits glibc and musl alike.
  const library = koffi.load(null);
  const functions: Partial<Record<keyof typeof DECLARATIONS, NativeFunction>> = {};
  const native = (name: keyof typeof DECLARATIONS) =>
    (functions[name] ??= library.func(DECLARATIONS[name]));
  const lastError = (name: string) => {
    const errno = koffi.errno();
    const message = `${name} failed with ${getSystemErrorName(-errno)}`;
    return Object.assign(new Error(message), { errno });
  };
  const call: Libc["call"] = (name, ...values) => {
    const result = native(name)(...values);
    if (result < 0) throw lastError(name);
    return result;
  };
  const pointerBytes = koffi.sizeof("void *");
  return {
    pointerBytes,
    point(block, at, targetAt) {
      const target = koffi.address(block) + BigInt(targetAt);
      const view = new DataView(block.buffer, block.byteOffset);
      if (pointerBytes === 8) view.setBigUint64(at, target, true);
      else view.setUint32(at, Number(target), true);
    },
    call,
    ioctl: (...values) => void call("ioctl", ...values),
    ioctlOffThread: (...values) =>
      new Promise((resolve, reject) =>
        native("ioctl").async(...values, (error, result) =>
          error || result < 0 ? reject(error ?? lastError("ioctl")) : resolve(result),
        ),
      ),
    setNonBlocking: (descriptor) => void call("ioctl", descriptor, FIONBIO, integers(1)),
    whenReadable(descriptor, callback) {
      if (!HAS_LIBUV) {
        const entry = integers(descriptor, POLLIN);
        const look = () =>
          call("poll", entry, 1, 0) > 0 && callback(entry.readInt16LE(6) !== POLLIN);
        const timer = setInterval(look, 1);
        return () => clearInterval(timer);
      }
      let turn: NodeJS.Immediate | undefined;
      // koffi calls from outside Node's callback scope, where promises would not move on.
      const poll = koffi.node.poll(descriptor, { readable: true }, (status) => {
        clearImmediate(turn);
        turn = setImmediate(callback, status < 0);
      });
      return () => {
        clearImmediate(turn);
        poll.close();
      };
    },
  };
}

let libc: Libc | undefined;

/** `purpose` completes "... needs the package". */
export function loadLibc(purpose: string): Libc {
  return (libc ??= bind(loadPackage("koffi", purpose) as Koffi));
}
