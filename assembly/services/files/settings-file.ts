import { requireThat } from "../../base/fault";
import { Status } from "../../base/status";
import { FileInfo, Storage } from "../../hal/storage";
import { isKey, SettingsText } from "./settings-text";

const SIGNATURE = "tickwork-settings ";
const FIRST_LINE = "tickwork-settings 1\n";
const VERSION = 1;
/** Some editors put one at the start. These are its bytes. */
const BYTE_ORDER_MARK = "\u00ef\u00bb\u00bf";

/**
 * Numbers by name, in a text file that outlives the firmware. A new file is written beside the old
 * one and then takes its name, so a power cut or a full disk leaves one or the other. For one task.
 */
@final
export class SettingsFile {
  private stored: SettingsText;
  private draft: SettingsText;
  private changes: SettingsText;
  private draftName: string;
  private spoiledName: string;
  private info: FileInfo = new FileInfo();

  constructor(
    private storage: Storage,
    private name: string,
    capacityBytes: i32 = 2048,
  ) {
    requireThat(capacityBytes >= FIRST_LINE.length, "the capacity is too small for any settings");
    this.stored = new SettingsText(capacityBytes);
    this.draft = new SettingsText(capacityBytes);
    this.changes = new SettingsText(capacityBytes);
    this.draftName = name + ".new";
    this.spoiledName = name + ".bad";
  }

  /**
   * Reads the file, and forgets unsaved changes. `NotFound` if there is none, `BadReply` if it is not
   * a settings file, `Unsupported` if it is of a later version, `TooLarge` beyond the capacity.
   */
  load(): Status {
    const status = this.readDraft();
    if (status == Status.NotFound) this.draft.page.clear();
    if (status == Status.Ok || status == Status.NotFound) this.adoptDraft();
    return status;
  }

  /** Whether the key has a value, even one that is not a number. */
  has(key: string): bool {
    return isKey(key) && (this.changes.has(key) || this.stored.has(key));
  }

  /**
   * `fallback` if the key is missing or its value is not a number. A saved number comes back
   * exactly.
   */
  get(key: string, fallback: f64): f64 {
    return isKey(key) ? this.changes.get(key, this.stored.get(key, fallback)) : fallback;
  }

  /** A key has up to 64 ASCII letters, digits, `.`, `-` and `_`. A value is finite. */
  set(key: string, value: f64): Status {
    if (!isKey(key) || !isFinite(value)) return Status.InvalidArgument;
    return this.changes.set(key, value);
  }

  /**
   * Puts the changes into the file as it is now. After a failure they are kept for the next call. A
   * file that is not a settings file is first moved to `NAME.bad`. One that is of a later version,
   * or beyond the capacity, is refused.
   */
  save(): Status {
    const storage = this.storage;
    const draft = this.draft;
    let status = this.readDraft();
    const isSpoiled = status == Status.BadReply;
    if (isSpoiled || status == Status.NotFound) draft.page.clear().add(FIRST_LINE);
    else if (status != Status.Ok) return status;
    status = this.changes.copyTo(draft);
    if (status == Status.Ok) status = storage.remove(this.draftName);
    if (status != Status.Ok) return status;
    status = draft.page.write(storage, this.draftName, 0);
    if (status == Status.Ok && isSpoiled) status = storage.rename(this.name, this.spoiledName);
    if (status == Status.Ok) status = storage.rename(this.draftName, this.name);
    if (status == Status.Ok) this.adoptDraft();
    else storage.remove(this.draftName);
    return status;
  }

  private readDraft(): Status {
    const page = this.draft.page;
    let status = this.storage.measure(this.name, this.info);
    if (status != Status.Ok) return status;
    status = page.read(this.storage, this.name, 0, this.info.sizeBytes);
    if (status != Status.Ok) return status;
    let start = page.has(0, BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length : 0;
    while (start < page.length && (page.has(start, "#") || page.bytes[start] <= 0x20))
      start = page.has(start, "#") ? page.find(start, "\n") : start + 1;
    if (!page.has(start, SIGNATURE)) return Status.BadReply;
    const version = this.draft.numberAt(start + SIGNATURE.length, 0);
    if (version != VERSION) return version > VERSION ? Status.Unsupported : Status.BadReply;
    return this.info.sizeBytes > page.capacity ? Status.TooLarge : Status.Ok;
  }

  private adoptDraft(): void {
    const old = this.stored;
    this.stored = this.draft;
    this.draft = old;
    this.changes.page.clear();
  }
}
