// Calls a board's callbacks for the core. Whatever a callback does, the core gets a status.

import type { Answer } from "../../board/board.js";
import { Status } from "../../generated/base.js";
import {
  BUS_TIMEOUT_US,
  INTERRUPTS_WAITING,
  LATE_ANSWER_US,
  REQUEST_PENDING,
} from "../../generated/ports.js";
import type { Clock } from "../../time/clock.js";
import type { Core } from "../core.js";
import type { Scheduler } from "../scheduler.js";
import { asBytes, isPromise } from "./answers.js";

export interface Device<Callbacks extends object = object> {
  name: string;
  callbacks: Callbacks;
}

/** Where the bytes of an answer go. */
export interface Destination {
  /** 0 to check the length and discard the bytes. */
  address: number;
  count: number;
}

/** A request whose callback has not answered at once. */
class Pending {
  status: Status | undefined;
  answer: unknown;
  /** Whether it has been answered or given up. */
  isOver = false;
  private readonly cleanUps: (() => unknown)[] = [];

  constructor(
    readonly task: number,
    readonly destination: Destination | undefined,
  ) {}

  whenOver(cleanUp: () => unknown): void {
    if (this.isOver) cleanUp();
    else this.cleanUps.push(cleanUp);
  }

  end(): void {
    this.isOver = true;
    for (const cleanUp of this.cleanUps.splice(0)) cleanUp();
  }
}

/**
 * The last unanswered request on each table of callbacks. Later ones wait behind it, so that a bus
 * shared by several tasks, or by several firmwares, is never asked two things at once.
 */
const lastRequests = new WeakMap<object, Promise<void>>();

export class Requests {
  private readonly byTask = new Map<number, Pending>();
  private readonly unfinished = new Set<Pending>();
  private readonly unanswered = new Map<Device, PromiseLike<unknown>>();

  constructor(
    private readonly clock: Clock,
    private readonly core: () => Core,
    private readonly scheduler: Scheduler,
    private readonly report: (device: Device, error: unknown) => Status,
  ) {}

  get isIdle(): boolean {
    return this.byTask.size === 0;
  }

  /** The last answer that a device has promised and not yet given, even if nobody waits for it. */
  inFlight(device: Device): PromiseLike<unknown> | undefined {
    return this.unanswered.get(device);
  }

  /** Returns what the import should: a status, or that `task` has to wait. */
  make(
    task: number,
    device: Device,
    ask: () => Answer<unknown>,
    destination?: Destination,
  ): number {
    const result = this.attempt(task, device, ask, destination);
    return this.scheduler.hasDeliveries ? result + INTERRUPTS_WAITING : result;
  }

  /** The task has woken, because the answer has come or because it has given up. */
  finish(task: number): number {
    const request = this.byTask.get(task);
    if (request === undefined) return Status.Closed;
    this.byTask.delete(task);
    request.end();
    if (request.status !== Status.Ok) return request.status ?? REQUEST_PENDING;
    return this.deliver(request.answer, request.destination);
  }

  close(): void {
    for (const request of this.unfinished) request.end();
    this.byTask.clear();
  }

  private attempt(
    task: number,
    device: Device,
    ask: () => Answer<unknown>,
    destination?: Destination,
  ): number {
    const earlier = lastRequests.get(device.callbacks);
    let request;
    if (earlier === undefined) {
      const waitsBefore = this.clock.waitsBegun;
      let answer;
      try {
        answer = ask();
        if (!isPromise(answer)) return this.deliver(answer, destination);
      } catch (error) {
        return this.report(device, error);
      }
      request = this.open(task, device, destination, earlier);
      this.follow(request, device, answer, waitsBefore);
    } else {
      const queued = (request = this.open(task, device, destination, earlier));
      void earlier.then(() => {
        const waitsBefore = this.clock.waitsBegun;
        if (!queued.isOver)
          this.follow(queued, device, new Promise((resolve) => resolve(ask())), waitsBefore);
      });
    }
    if (task !== 0) this.byTask.set(task, request);
    // Start-up, handlers and critical sections cannot wait: a write goes on without them.
    return task !== 0
      ? REQUEST_PENDING
      : (destination?.address ?? 0) === 0
        ? Status.Ok
        : Status.Busy;
  }

  /** Takes the next turn on a device. */
  private open(
    task: number,
    device: Device,
    destination: Destination | undefined,
    earlier: Promise<void> | undefined,
  ): Pending {
    const request = new Pending(task, destination);
    const over = new Promise<void>((resolve) => request.whenOver(resolve));
    const turn = earlier?.then(() => over) ?? over;
    lastRequests.set(device.callbacks, turn);
    const leave = () =>
      lastRequests.get(device.callbacks) === turn && lastRequests.delete(device.callbacks);
    // At once if it can be, or virtual time could pass the next request's deadline before it is asked.
    if (earlier === undefined) request.whenOver(leave);
    else void turn.then(leave);
    // The task has a deadline of its own. This one serves a request whose task is not waiting.
    const { clock } = this;
    const dueUs = clock.nowUs() + BUS_TIMEOUT_US;
    let giveUp = clock.at(dueUs, () => {
      if (clock.nowUs() <= dueUs) request.end();
      else giveUp = clock.at(clock.nowUs() + LATE_ANSWER_US, () => request.end());
    });
    this.unfinished.add(request);
    request.whenOver(() => (giveUp.cancel(), this.unfinished.delete(request)));
    return request;
  }

  private follow(
    request: Pending,
    device: Device,
    answer: PromiseLike<unknown>,
    waitsBefore: number,
  ): void {
    request.whenOver(this.clock.holdSince(waitsBefore, BUS_TIMEOUT_US / 1000));
    const settle = (status: Status, bytes?: Uint8Array): void => {
      request.status = status;
      // The callback may reuse its buffer before the task has collected the bytes.
      request.answer = bytes && new Uint8Array(bytes);
      request.end();
      if (request.task !== 0) this.scheduler.post(() => this.complete(request.task, request));
    };
    const promise = Promise.resolve(answer);
    const isUnwanted = () => {
      if (this.unanswered.get(device) === promise) this.unanswered.delete(device);
      return request.isOver;
    };
    this.unanswered.set(device, promise);
    promise.then(
      (bytes) => isUnwanted() || settle(Status.Ok, asBytes(bytes)),
      (error) => isUnwanted() || settle(this.report(device, error)),
    );
  }

  private complete(task: number, request: Pending): void {
    if (this.byTask.get(task) === request) this.core().calls.tickwork_complete(task);
  }

  private deliver(answer: unknown, destination: Destination | undefined): Status {
    if (destination === undefined || destination.count === 0) return Status.Ok;
    const bytes = asBytes(answer);
    if (bytes?.length !== destination.count) return Status.BusWrongLength;
    if (destination.address !== 0) this.core().write(destination.address, bytes);
    return Status.Ok;
  }
}
