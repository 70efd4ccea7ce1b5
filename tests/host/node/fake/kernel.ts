// The other end of preload.c: a /dev of faked files, and a log of the calls that reach them.

import { createServer } from "node:net";
import { constants } from "node:os";
import { RealClock } from "../../../../host/index.js";

const ERRNO = { ...constants.errno, ESHUTDOWN: 108, EREMOTEIO: 121 };

class KernelError extends Error {}

export function refuse(name) {
  throw new KernelError(name);
}

export class FakeKernel {
  /** It reads CLOCK_MONOTONIC, give or take the moment that it takes to make. */
  clock = new RealClock({ startUs: Number(process.hrtime.bigint() / 1000n) });
  calls = [];
  /** By id. */
  openFiles = new Map();
  private nodes = new Map();
  private failures = new Map();
  private lastId = 0;
  private server = createServer((socket) => this.serve(socket));

  listen(socketPath) {
    return new Promise((resolve) => this.server.listen(socketPath, resolve));
  }

  close() {
    this.server.close();
  }

  clear() {
    this.calls = [];
    this.nodes.clear();
    this.failures.clear();
  }

  /** `driver` has a method for each call that the file takes. */
  plug(path, driver, { mode = 0o660, groupId = 0, isAllowed = true } = {}) {
    this.nodes.set(path, { path, driver, mode, groupId, isAllowed, inode: ++this.lastId });
    return driver;
  }

  link(path, target) {
    this.nodes.set(path, this.nodes.get(target));
  }

  /** Files that are still open answer every call with `error`. */
  unplug(path, error = "ENODEV") {
    const node = this.nodes.get(path);
    node.goneWith = error;
    this.nodes.delete(path);
    for (const file of this.openFiles.values()) if (file.node === node) file.hangUp?.();
  }

  failNext(call, error) {
    this.failures.set(call, error);
  }

  callsTo(...names) {
    return this.calls.filter(({ call }) => names.includes(call));
  }

  /** Also for a driver's call that makes a file. */
  open(node, socket) {
    const file = { id: ++this.lastId, node, socket };
    this.openFiles.set(file.id, file);
    socket.on("end", () => this.forget(file)).on("error", () => this.forget(file));
    return file;
  }

  private forget(file) {
    if (this.openFiles.delete(file.id)) file.onClose?.();
  }

  private serve(socket) {
    let text = "";
    // Half open, so that a file that has been hung up on is still seen to close.
    socket.allowHalfOpen = true;
    socket.on("end", () => socket.destroy()).on("error", () => undefined);
    socket.setEncoding("latin1").on("data", (more) => {
      if (!(text += more).endsWith("\n")) return;
      let fields;
      try {
        fields = [this.answer(JSON.parse(text), socket) ?? 0].flat();
      } catch (error) {
        if (!(error instanceof KernelError)) throw error;
        fields = [-ERRNO[error.message]];
      }
      const spell = (field) =>
        field instanceof Uint8Array ? Buffer.from(field).toString("hex") : field;
      socket.write(`${fields.map(spell).join("\t")}\n`);
    });
  }

  private answer({ file: id, ...request }, socket) {
    if (id === undefined) return this.answerByPath(request, socket);
    const file = this.openFiles.get(id);
    const { call, write } = request;
    this.calls.push({ ...file.subject, ...request });
    const error = file.node.goneWith ?? this.failures.get(call);
    this.failures.delete(call);
    if (error) refuse(error);
    const { driver } = file.node;
    if (!driver[call]) refuse("ENOTTY");
    const bytes = new Uint8Array(Buffer.from(write ?? "", "hex"));
    return driver[call]({ ...request, write: bytes }, file, socket);
  }

  private answerByPath({ call, path }, socket) {
    if (call === "list")
      return [this.nodes.size, ...[...this.nodes.keys()].map((name) => name.slice("/dev/".length))];
    const node = this.nodes.get(path) ?? refuse("ENOENT");
    if (call === "realpath") return [0, node.path];
    if (call === "stat") return [0, node.inode, node.mode, node.groupId];
    if (!node.isAllowed) refuse("EACCES");
    return call === "open" ? this.open(node, socket).id : 0;
  }
}
