import { addressOf } from "../../../base/bytes";
import { Status } from "../../../base/status";
import { Text } from "../../../base/text";
import { FileInfo, LONGEST_FILE_NAME, Storage } from "../../../hal/storage";
import { Mutex } from "../../../kernel/objects/mutex";
import { FOREVER } from "../../../kernel/duration";
import { barriers, current } from "../../../kernel/processor";
import { HostDevice } from "../device";
import { DeviceKind } from "../../device-kind";
import { StorageCall } from "./storage-calls";

/** A memory card can be busy for seconds, so a task waits this many times as long as for a bus. */
const PATIENCE = 10;


@external("tickwork", "storage_call")
declare function hostStorageCall(
  task: usize,
  handle: i32,
  call: StorageCall,
  name: string,
  offset: f64,
  at: usize,
  count: i32,
  isStillWaiting: bool,
): i32;

class HostStorage extends Storage {
  /** Holds a size or a name from the host, for the task that has `turn`. */
  private reply: StaticArray<u16> = new StaticArray<u16>(LONGEST_FILE_NAME + 1);
  private turn: Mutex = new Mutex();

  constructor(private device: HostDevice) {
    super();
  }

  measure(name: string, into: FileInfo): Status {
    let status = this.lockDevice();
    if (status != Status.Ok) return status;
    status = this.call(StorageCall.Size, name, 0, addressOf(this.reply), sizeof<f64>());
    const sizeBytes = load<f64>(addressOf(this.reply));
    this.turn.unlock();
    if (status != Status.Ok) return status;
    if (sizeBytes < 0) return Status.NotFound;
    into.sizeBytes = <i64>sizeBytes;
    return Status.Ok;
  }

  truncate(name: string, sizeBytes: i64): Status {
    return this.call(StorageCall.Truncate, name, sizeBytes, 0, 0);
  }

  rename(name: string, to: string): Status {
    return this.call(StorageCall.Rename, name, 0, changetype<usize>(to), 0);
  }

  remove(name: string): Status {
    return this.call(StorageCall.Remove, name, 0, 0, 0);
  }

  protected nextName(name: Text): Status {
    let status = this.lockDevice();
    if (status != Status.Ok) return status;
    const reply = this.reply;
    status = this.call(StorageCall.Next, name.toString(), 0, addressOf(reply), reply.length << 1);
    if (status == Status.Ok && reply[0] == 0) status = Status.Empty;
    if (status == Status.Ok) {
      name.clear();
      for (let index = 0; reply[index] != 0; index++) name.character(reply[index]);
    }
    this.turn.unlock();
    return status;
  }

  protected readAt(name: string, offset: i64, at: usize, count: i32): Status {
    const status = this.call(StorageCall.Read, name, offset, at, count);
    return status == Status.BusWrongLength ? Status.Empty : status;
  }

  protected writeAt(name: string, offset: i64, at: usize, count: i32): Status {
    return this.call(StorageCall.Write, name, offset, at, count);
  }

  /** A caller that cannot wait could not learn whether its change was stored. */
  private get canWait(): bool {
    return barriers == 0 && changetype<usize>(current) != 0;
  }

  private lockDevice(): Status {
    return this.canWait ? this.turn.lock(FOREVER) : Status.Misuse;
  }

  private call(call: StorageCall, name: string, offset: i64, at: usize, count: i32): Status {
    if (!this.canWait) return Status.Misuse;
    const device = this.device;
    let status = Status.BusTimeout;
    for (let round = 0; round < PATIENCE && status == Status.BusTimeout; round++) {
      const task = device.begin(count);
      status = device.finish(
        hostStorageCall(task, device.handle, call, name, <f64>offset, at, count, round > 0),
      );
    }
    return status;
  }
}

export function openStorage(name: string): Storage {
  return new HostStorage(new HostDevice(DeviceKind.Storage, "storage", name));
}
