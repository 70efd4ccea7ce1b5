// A state machine with time-outs. It is told the time and never waits, so it suits a task, a timer
// or a spec alike, and it says how long its owner may sleep.

import { requireThat } from "../base/fault";
import { FOREVER, later } from "../kernel/duration";

/**
 * One state of a `StateMachine`. Extend it, and override what is needed. Machines can share a state
 * if whatever changes is kept in the machine.
 */
export class State {
  /** It ends by itself after this long, which must be above 0. */
  timeoutUs: i64 = FOREVER;
  /** What follows its time-out. Null for the machine's resting state. */
  next: State | null = null;

  enter(_machine: StateMachine): void {}

  exit(_machine: StateMachine): void {}

  /** Returns the time since entry at which it next has something to do, or `FOREVER`. */
  update(_machine: StateMachine, _elapsedUs: i64): i64 {
    return FOREVER;
  }

  /** Returns the state to which an event leads, or null to stay. */
  react(_machine: StateMachine, _event: i32): State | null {
    return null;
  }
}

/**
 * A machine of `State` objects, with events and timeouts, for one task at a time. It begins in its
 * resting state, without entering it.
 */
export class StateMachine {
  private state: State;
  private enteredUs: i64 = 0;

  constructor(readonly resting: State) {
    this.state = resting;
  }

  get current(): State {
    return this.state;
  }

  /** Leaves the current state and enters `state`, even if they are the same. */
  goTo(state: State, timeUs: i64): void {
    this.state.exit(this);
    this.state = state;
    this.enteredUs = timeUs;
    state.enter(this);
  }

  /** Gives an event to the state that is current at `timeUs`. Returns whether it led to a state. */
  send(event: i32, timeUs: i64): bool {
    this.followTimeouts(timeUs);
    const state = this.state.react(this, event);
    if (!state) return false;
    this.goTo(state, timeUs);
    return true;
  }

  /** Does what is due by `timeUs`. Returns when to call it next, unless something happens first. */
  update(timeUs: i64): i64 {
    this.followTimeouts(timeUs);
    const state = this.state;
    const wantedUs = state.update(this, timeUs - this.enteredUs);
    if (state != this.state) return timeUs;
    return later(this.enteredUs, min(wantedUs, state.timeoutUs));
  }

  /** Each state begins when the last was due to end, so a late call makes no chain drift. */
  private followTimeouts(timeUs: i64): void {
    for (let state = this.state; timeUs - this.enteredUs >= state.timeoutUs; state = this.state) {
      requireThat(state.timeoutUs > 0, "a state's time-out must be above 0");
      const next = state.next;
      this.goTo(next ? next : this.resting, this.enteredUs + state.timeoutUs);
    }
  }
}
