// Answers the host's calls, one at a time, for any device with an outlet.

import { SensorOutlet, Queue, Semaphore, Slot, spawn, Status } from "tickwork/assembly";
import { Interrupt } from "tickwork/assembly/kernel/interrupt";
import { BRIDGE_ARGUMENTS, CLOSE_CALL, mailbox } from "./mailbox";

/** Two and a half seconds at 400 Hz. */
export const SAMPLE_CAPACITY = 1024;

/** The arguments of the call in hand. */
export const values = new StaticArray<f64>(BRIDGE_ARGUMENTS);

const calls = new Queue<i32>(1);
const call = new Slot<i32>();
const closing = new Semaphore(0, 1);
let outlet = changetype<SensorOutlet>(0);
let answer = (_call: i32): Status => Status.Unsupported;

class Doorbell extends Interrupt {
  protected handle(value: i32, _timeUs: i64): void {
    if (value == CLOSE_CALL) closing.give();
    else calls.trySend(value);
  }
}

export function serve(device: SensorOutlet, answerCall: (call: i32) => Status): void {
  outlet = device;
  answer = answerCall;
  mailbox.doorbell = changetype<usize>(new Doorbell());
  mailbox.arguments = changetype<usize>(values);
  mailbox.samples = changetype<usize>(device.samples.ring);
  mailbox.events = changetype<usize>(device.events.ring);
  mailbox.journal = changetype<usize>(device.journal);
  mailbox.tracks = changetype<usize>(device.tracks);
  spawn("closer", 2, (): void => {
    closing.take();
    outlet.close();
    mailbox.isClosed = 1;
  });
  spawn("bridge", 1, (): void => {
    while (calls.receive(call) == Status.Ok) {
      mailbox.status = answer(call.value);
      mailbox.finishedCalls++;
    }
  });
}

/** Leaves a call's result for the host: a number, or how many items there are at `result`. */
export function give(status: Status, result: usize, count: i32): Status {
  mailbox.result = result;
  mailbox.count = count;
  return status;
}

export function bridgeMailbox(): usize {
  return changetype<usize>(mailbox);
}

/** The host has read this many in place. */
export function bridgeConsume(sampleCount: i32, eventCount: i32): void {
  outlet.samples.ring.skip(sampleCount);
  outlet.events.ring.skip(eventCount);
}
