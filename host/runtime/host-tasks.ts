// Runs host tasks through their stand-ins. See assembly/ports/host/host-task.ts.

import { messageOf, TickworkError } from "../errors.js";
import { Status } from "../generated/base.js";
import { HIGHEST_PRIORITY } from "../generated/kernel.js";
import { HOST_ITEM_BYTES, HostCall } from "../generated/ports.js";
import type { Clock, Release } from "../time/clock.js";
import { nextTurn } from "../time/event-loop.js";
import type { Core } from "./core.js";
import { HostTask, type StandIn } from "./host-task.js";
import type { Scheduler } from "./scheduler.js";
import { SharedObjects } from "./shared-objects.js";

/** The function of a host task, for `Firmware.spawn`. */
export type HostTaskBody = (task: HostTask) => Promise<unknown>;

/** Stand-ins made beyond those asked for before the start, as far as memory allows. */
const SPARE_STAND_INS = 8;
const STAND_IN_BYTES = 1024;
/** How long virtual time waits for a host task that awaits something outside the kernel. */
const LONGEST_ABSENCE_MS = 1000;
/** In virtual time, so many calls at one instant take no time. A poll counts as many calls. */
const FREE_CALLS = 100_000;
const CALLS_IN_A_POLL = 100;
/** What each further call takes, so that a task that never waits cannot keep time from moving. */
const CALL_US = 10;

class Slot {
  inUse = false;
  /** When its last call was made, and how many came at that instant. */
  callUs = NaN;
  callsAtOnce = 0;
  /** Whether its call is being held back by `CALL_US`. */
  isSlowed = false;
  resolve: ((status: Status) => void) | undefined;
  endTurn: Release | undefined;
  readonly mailbox: number;

  constructor(
    readonly address: number,
    core: Core,
  ) {
    this.mailbox = core.exports.tickwork_host_mailbox(address);
  }
}

export class HostTasks {
  readonly shared = new SharedObjects();
  private readonly slots = new Map<number, Slot>();
  private early: (() => void)[] | undefined = [];
  private unfinished = 0;
  private stopped = false;

  constructor(
    private readonly clock: Clock,
    private readonly core: () => Core,
    private readonly scheduler: Scheduler,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  get areAllFinished(): boolean {
    return this.unfinished === 0;
  }

  /** Whether each is in a kernel call, so that only the core can make it go on. */
  get areAllWaiting(): boolean {
    return [...this.slots.values()].every(
      ({ inUse, resolve, isSlowed }) => !inUse || (resolve !== undefined && !isSlowed),
    );
  }

  /** Whether a task of the core is a stand-in, and if so whether it is in use. */
  roleOf(address: number): "firmware" | "host" | "spare" {
    const slot = this.slots.get(address);
    return slot === undefined ? "firmware" : slot.inUse ? "host" : "spare";
  }

  spawn(name: string, priority: number, body: HostTaskBody): void {
    if (!Number.isInteger(priority) || priority < 0 || priority > HIGHEST_PRIORITY) {
      throw new TickworkError(
        Status.InvalidArgument,
        `a priority must be from 0 to ${HIGHEST_PRIORITY}`,
      );
    }
    const launch = () => void this.run(this.claimSlot(), name, priority, body);
    if (this.early === undefined) launch();
    else this.early.push(launch);
    this.unfinished++;
  }

  /** Between start-up and the sealing of the arena. */
  makeStandIns(): void {
    const core = this.core();
    const launches = this.early ?? [];
    const hasRoom = () => core.bytes.length - core.exports.tickwork_memory_used() >= STAND_IN_BYTES;
    while (
      this.slots.size < launches.length ||
      (this.slots.size < launches.length + SPARE_STAND_INS && hasRoom())
    ) {
      const slot = new Slot(core.calls.tickwork_add_host_task(), core);
      this.rename(slot, "");
      this.slots.set(slot.address, slot);
    }
    this.early = undefined;
    for (const launch of launches) launch();
  }

  /** The core has paused because a stand-in's call has returned. */
  giveTurn(): void {
    const core = this.core();
    const slot = this.slots.get(core.exports.tickwork_running_task());
    const resolve = slot?.resolve;
    if (slot === undefined || resolve === undefined) return this.scheduler.runSoon();
    slot.resolve = undefined;
    const endTurn = (slot.endTurn = this.clock.hold(LONGEST_ABSENCE_MS));
    resolve(core.uint32(slot.mailbox + core.layouts.hostMailbox.status));
    // A task that is still away after its promise reactions is waiting for something else.
    nextTurn(() => slot.endTurn === endTurn && this.scheduler.runSoon());
  }

  stop(): void {
    this.stopped = true;
    for (const slot of this.slots.values()) slot.endTurn?.();
  }

  private claimSlot(): Slot {
    const slot = [...this.slots.values()].find(({ inUse }) => !inUse);
    if (slot === undefined) {
      const message = `all ${this.slots.size} places for host tasks are taken: spawn more before the start`;
      throw new TickworkError(Status.Full, message);
    }
    slot.inUse = true;
    return slot;
  }

  private rename(slot: Slot, name: string): void {
    const core = this.core();
    const text = core.uint32(slot.address + core.layouts.task.name);
    const length = Math.min(name.length, HOST_ITEM_BYTES / 2);
    core.writeText(text, name, length);
    // A string's size in bytes is the word before it.
    core.write(text - 4, Uint8Array.of(length * 2, 0, 0, 0));
  }

  private endTurn(slot: Slot): void {
    slot.endTurn?.();
    slot.endTurn = undefined;
    this.scheduler.runSoon();
  }

  private submit(slot: Slot, isPoll: boolean, call: () => void): void {
    const nowUs = this.clock.nowUs();
    if (nowUs !== slot.callUs) slot.callsAtOnce = 0;
    slot.callsAtOnce += isPoll ? CALLS_IN_A_POLL : 1;
    slot.isSlowed = this.clock.isVirtual && slot.callsAtOnce > FREE_CALLS;
    slot.callUs = slot.isSlowed ? nowUs + CALL_US : nowUs;
    if (!slot.isSlowed) return this.scheduler.post(call);
    this.clock.at(slot.callUs, () => {
      slot.isSlowed = false;
      this.scheduler.post(call);
    });
  }

  private standIn(slot: Slot): StandIn {
    const core = this.core();
    const item = core.uint32(slot.mailbox + core.layouts.hostMailbox.item);
    return {
      nowUs: () => this.scheduler.nowUs(),
      readItem: (sizeBytes) => core.bytes.slice(item, item + sizeBytes),
      call: (call, timeUs, target = 0, bytes) =>
        new Promise((resolve) => {
          if (this.stopped) return;
          if (Number.isNaN(Number(timeUs)))
            throw new TickworkError(Status.InvalidArgument, "a time must be a number");
          if (slot.resolve !== undefined) {
            throw new TickworkError(Status.Misuse, "await each kernel call before making the next");
          }
          slot.resolve = resolve;
          const isPoll = !(timeUs > (call === HostCall.DelayUntil ? this.scheduler.nowUs() : 0));
          this.submit(slot, isPoll && call !== HostCall.Put, () => {
            if (bytes !== undefined) core.write(item, bytes);
            core.calls.tickwork_host_call(slot.address, call, target, timeUs);
          });
          this.endTurn(slot);
        }),
    };
  }

  private async run(slot: Slot, name: string, priority: number, body: HostTaskBody): Promise<void> {
    const standIn = this.standIn(slot);
    try {
      this.scheduler.post(() => this.rename(slot, name));
      await standIn.call(HostCall.Begin, priority);
      await body(new HostTask(name, standIn, this.shared));
      if (slot.resolve !== undefined) {
        throw new TickworkError(Status.Misuse, "it ended without awaiting its last kernel call");
      }
    } catch (cause) {
      const status = cause instanceof TickworkError ? cause.status : Status.AssertionFailed;
      this.onFailure(
        new TickworkError(status, `host task "${name}": ${messageOf(cause)}`, { cause }),
      );
    }
    slot.inUse = false;
    this.unfinished--;
    this.endTurn(slot);
  }
}
