import { copyBytes, reserveBytes } from "../../../base/bytes";
import { Overflow, Ring } from "../../../base/ring";
import { Status } from "../../../base/status";
import { EventGroup } from "../../../kernel/objects/event-group";
import { Mutex } from "../../../kernel/objects/mutex";
import { Semaphore } from "../../../kernel/objects/semaphore";
import { now } from "../../../kernel/processor";
import { lockDevice } from "../../../sensing/device-lock";
import { Executable, LONGEST_REPLY_BYTES, MessageId } from "../sh2/messages";
import { Channel } from "../shtp/header";
import { Link } from "./link";

/** A real hub takes 125 ms to confirm the first sensor. */
export const REPLY_TIMEOUT_US: i64 = 300_000;
/** For replies that follow a write to flash. */
export const FLASH_TIMEOUT_US: i64 = 2_000_000;
/** How often an idempotent request is sent before it fails. */
export const ATTEMPTS = 3;
/** How long a request waits for a hub that is starting or being recovered. */
export const READY_TIMEOUT_US: i64 = 3_000_000;
/** As many as the largest cargo holds. */
const REPLY_CAPACITY = 64;
const COMMAND_BYTES = 12;

export enum Phase {
  Ready = 1,
  /** The last attempt to start the hub has failed. */
  Failed = 2,
  Closed = 4,
}

/** Requests and their replies, one task's at a time: `begin`, any sends and waits, `end`. */
@final
export class Session {
  readonly phase: EventGroup = new EventGroup();
  /** Wakes the supervisor. */
  readonly attention: Semaphore = new Semaphore();
  /** Why the hub is not ready. */
  failure: Status = Status.DeviceSilent;
  /** The reply that `awaitReply` last found. */
  readonly reply: usize = reserveBytes(LONGEST_REPLY_BYTES);
  isOpen: bool = false;
  isClosed: bool = false;
  private lock: Mutex = new Mutex("IMU requests");
  private replies: Ring = new Ring(LONGEST_REPLY_BYTES, REPLY_CAPACITY, Overflow.RefuseNewest);
  private replied: Semaphore = new Semaphore();
  private wasReset: bool = false;
  private commandSequence: u8 = 0;
  /** The command last sent, and its sequence number above it, as a reply repeats them. */
  private commandKey: u16 = 0;

  constructor(readonly link: Link) {
    this.phase.name = "IMU state";
    this.attention.name = "IMU trouble";
    this.replied.name = "IMU reply";
  }

  get isReady(): bool {
    return (this.phase.value & Phase.Ready) != 0;
  }

  /** Waits for the hub to be ready. Returns why it is not, if that takes too long. */
  awaitReady(deadlineUs: i64): Status {
    const phase = this.phase.waitAny(Phase.Ready | Phase.Closed, deadlineUs - now());
    return phase & Phase.Closed ? Status.Closed : phase & Phase.Ready ? Status.Ok : this.failure;
  }

  /** Unless this returns `Ok`, there is nothing to `end`. */
  begin(): Status {
    const deadlineUs = now() + READY_TIMEOUT_US;
    while (true) {
      let status = this.awaitReady(deadlineUs);
      if (status == Status.Ok) status = this.beginInAnyPhase();
      if (status != Status.Ok || this.isReady) return status;
      this.end(status);
    }
  }

  /** `Busy` if another task's request does not end, as when that task is suspended. */
  beginInAnyPhase(): Status {
    const status = lockDevice(this.lock);
    if (status != Status.Ok) return status;
    this.isOpen = true;
    this.wasReset = false;
    return Status.Ok;
  }

  /** Returns `status`, for the caller to pass on. */
  end(status: Status): Status {
    this.isOpen = false;
    this.lock.unlock();
    return status;
  }

  /** For the supervisor, which goes on with the hub that has just restarted. */
  acceptReset(): void {
    this.wasReset = false;
  }

  /** Starts a message, zeroed after its id, and returns its address. */
  compose(id: i32): usize {
    const cargo = this.link.cargo;
    memory.fill(cargo, 0, LONGEST_REPLY_BYTES);
    store<u8>(cargo, id);
    return cargo;
  }

  send(lengthBytes: i32, channel: Channel = Channel.Control): Status {
    if (this.isClosed) return Status.Closed;
    if (this.wasReset) return Status.DeviceReset;
    this.replies.clear();
    return this.link.send(channel, lengthBytes);
  }

  sendExecutable(command: Executable): Status {
    this.compose(command);
    return this.send(1, Channel.Executable);
  }

  /** `rest` holds the eight parameters after `first`, lowest byte first. */
  sendCommand(command: i32, first: i32 = 0, rest: u64 = 0): Status {
    const message = this.compose(MessageId.Command);
    this.commandKey = <u16>(command | ((<i32>this.commandSequence) << 8));
    store<u8>(message, this.commandSequence++, 1);
    store<u8>(message, command, 2);
    store<u8>(message, first, 3);
    store<u64>(message, rest, 4);
    return this.send(COMMAND_BYTES);
  }

  /** Waits for the next reply with this id, and puts it in `reply`. */
  awaitReply(id: MessageId, deadlineUs: i64): Status {
    while (true) {
      if (this.isClosed) return Status.Closed;
      if (this.replies.readInto(this.reply, 1) == 1) {
        if (load<u8>(this.reply) == id) return Status.Ok;
      } else if (this.wasReset) {
        return Status.DeviceReset;
      } else {
        const status = this.replied.take(deadlineUs - now());
        if (status != Status.Ok) return status;
      }
    }
  }

  /** Waits for the next reply to the command last sent. Its results start at `reply + 5`. */
  awaitCommandReply(timeoutUs: i64 = REPLY_TIMEOUT_US): Status {
    const deadlineUs = now() + timeoutUs;
    while (true) {
      const status = this.awaitReply(MessageId.CommandReply, deadlineUs);
      if (status != Status.Ok || load<u16>(this.reply, 2) == this.commandKey) return status;
    }
  }

  /** Sends an idempotent command, until its first reply comes. */
  ask(command: i32, first: i32 = 0, rest: u64 = 0, timeoutUs: i64 = REPLY_TIMEOUT_US): Status {
    let status = Status.Timeout;
    for (let attempt = 0; attempt < ATTEMPTS && status == Status.Timeout; attempt++) {
      status = this.sendCommand(command, first, rest);
      if (status == Status.Ok) status = this.awaitCommandReply(timeoutUs);
    }
    return status;
  }

  /** The byte at `index` among the results of a command. */
  result(index: i32): u8 {
    return load<u8>(this.reply + index, 5);
  }

  /** Sends a command that has no reply, as a request of its own. */
  tell(command: i32, first: i32 = 0, rest: u64 = 0): Status {
    const status = this.begin();
    return status == Status.Ok ? this.end(this.sendCommand(command, first, rest)) : status;
  }

  /** Ends a request whose last message, if it was `sent`, resets the hub. Waits for it to be back. */
  endInReset(sent: Status): Status {
    if (sent == Status.Ok) this.phase.clear(Phase.Ready);
    if (this.end(sent) != Status.Ok) return sent;
    this.attention.give();
    return this.awaitReady(now() + READY_TIMEOUT_US);
  }

  /** Cuts the request in hand short, resets a running hub so that it stops sending, and ends the link. */
  close(): void {
    const wasReady = this.isReady;
    this.isClosed = true;
    this.phase.clear(Phase.Ready);
    this.phase.set(Phase.Closed);
    this.wakeRequester();
    this.attention.give();
    // A request that does not end can send nothing more, so the link is closed without the mutex.
    const isLocked = lockDevice(this.lock, READY_TIMEOUT_US) == Status.Ok;
    if (wasReady && !this.link.isSending) {
      this.compose(Executable.Reset);
      this.link.send(Channel.Executable, 1);
    }
    this.link.close();
    if (isLocked) this.end(Status.Ok);
  }

  // The rest is called from the link task.

  keepReply(at: usize, lengthBytes: i32): void {
    const slot = this.isOpen ? this.replies.claimAddress() : 0;
    if (slot != 0) copyBytes(slot, at, lengthBytes);
  }

  noteReset(): void {
    this.wasReset = true;
    this.commandSequence = 0;
    this.link.restartSequences();
    this.phase.clear(Phase.Ready);
  }

  wakeRequester(): void {
    if (this.isOpen && (this.replies.length > 0 || this.wasReset || this.isClosed))
      this.replied.give();
  }
}
