// The tracker's card: the browser's storage, which all tabs share, with faults that only the
// firmware meets.

import {
  listStoredFiles,
  readStoredFile,
  Status,
  type Storage,
  TickworkError,
} from "../../../../host/browser/index.js";
import { SimulatedStorage } from "../../../../host/sim/index.js";
import { type Fault, reasonOf, type Reporter } from "../../messages.js";
import { TrackLocks } from "./locks.js";
import { openLastingStorage } from "./reopening.js";

const STORAGE_NAME = "tracker";
const SETTINGS_FILE = "tracker.settings";
/** Each tab has its own, or one would take another's recording for one that was cut off. */
const PRIVATE_FILES = ["tracker.recording", "tracker.probe", "tracker.settings.new"];
const STOP_LINE = /^recording stopped: ([^,]+)/;
/** Changes that come within this time share one listing. */
const LISTING_DELAY_MS = 100;
/** Nothing tells when another tab has closed, or the storage has been cleared. */
const LISTING_PERIOD_MS = 2000;

const isTrack = (name: string) => /\.gpx$/i.test(name);

export class Card {
  /** As this tab's firmware last read or saved them. */
  settings: Record<string, number> = {};
  private isFull = false;
  private isFailing = false;
  private isListingDue = false;
  /** The notice about the storage that goes once a listing, or a write, succeeds. */
  private trouble: "listing" | "quota" | undefined;
  private readonly locks = new TrackLocks();
  private readonly otherTabs = new BroadcastChannel("tickwork:card");

  static async open(tabNumber: number, report: Reporter): Promise<Card> {
    const complain = (message: string) => report({ kind: "problem", topic: "storage", message });
    const storage = await openLastingStorage(STORAGE_NAME, () =>
      complain("The browser's storage was cleared, and the tracks and settings with it."),
    ).catch((error) => {
      complain(`Tracks and settings will last only until a restart: ${reasonOf(error)}.`);
      return new SimulatedStorage();
    });
    const card = new Card(storage, tabNumber, report);
    await card.readSettings();
    return card;
  }

  private constructor(
    private readonly storage: Storage,
    private readonly tabNumber: number,
    private readonly report: Reporter,
  ) {
    this.otherTabs.onmessage = () => this.listSoon();
    setInterval(() => this.listSoon(), LISTING_PERIOD_MS);
    this.listSoon();
  }

  forFirmware(): Storage {
    const sound = () => {
      if (this.isFailing) throw new TickworkError(Status.BusFault);
      return this.storage;
    };
    const own = (name: string) =>
      this.tabNumber > 0 && PRIVATE_FILES.includes(name) ? `${name}.${this.tabNumber}` : name;
    return {
      list: () => sound().list(),
      size: async (name) => (await sound().size(own(name))) ?? this.sizeOfNew(name),
      read: (name, offset, count) => sound().read(own(name), offset, count),
      write: async (name, offset, bytes) => {
        if (this.isFull && offset + bytes.length > ((await sound().size(own(name))) ?? 0))
          throw new TickworkError(Status.Full);
        await this.change(name, () => this.write(sound(), own(name), offset, bytes));
      },
      truncate: (name, size) => this.change(name, () => sound().truncate(own(name), size)),
      rename: async (name, to) => {
        await this.change(name, () => this.change(to, () => sound().rename(own(name), own(to))));
        if (to === SETTINGS_FILE) await this.readSettings();
      },
      remove: (name) =>
        this.change(name, () => sound().remove(own(name))).finally(() => this.locks.release(name)),
    };
  }

  inject(kind: Extract<Fault, { part: "card" }>["kind"]): void {
    if (kind === "fill" || kind === "free") this.isFull = kind === "fill";
    else this.isFailing = kind === "fail";
  }

  /** A storage has no open files, so that a track is finished is known from the console. */
  notePrinted(line: string): void {
    const [, name] = STOP_LINE.exec(line) ?? [];
    if (name === undefined) return;
    this.locks.release(name);
    this.noteChange();
  }

  closeTracks(): void {
    this.locks.releaseAll();
    this.noteChange();
  }

  async read(name: string): Promise<void> {
    this.report({ kind: "download", name, bytes: await readStoredFile(this.storage, name) });
  }

  async remove(name: string): Promise<void> {
    await this.locks.whileFree(name, () => this.storage.remove(name));
    this.noteChange();
  }

  /** The recorder takes the first name that has no file. Of two tabs, only one may find it so. */
  private async sizeOfNew(name: string): Promise<number | null> {
    return !isTrack(name) || (await this.locks.claim(name)) ? null : 0;
  }

  private async write(storage: Storage, ...what: Parameters<Storage["write"]>): Promise<void> {
    try {
      await storage.write(...what);
      if (what[2].length > 0) this.recover("quota");
    } catch (error) {
      if (error instanceof TickworkError && error.status === Status.Full)
        this.complain("quota", "The browser allows this page no more room. Delete a track.");
      throw error;
    }
  }

  private async change(name: string, act: () => unknown): Promise<void> {
    await (isTrack(name) && !this.locks.isMine(name) ? this.locks.whileFree(name, act) : act());
    if (isTrack(name)) this.noteChange();
  }

  private noteChange(): void {
    this.otherTabs.postMessage(null);
    this.listSoon();
  }

  private complain(trouble: Card["trouble"], message: string): void {
    if (this.trouble !== trouble) this.report({ kind: "problem", topic: "storage", message });
    this.trouble = trouble;
  }

  private recover(trouble: Card["trouble"]): void {
    if (this.trouble !== trouble) return;
    this.trouble = undefined;
    this.report({ kind: "problem", topic: "storage", message: null });
  }

  /** Without the file, the firmware too has its defaults. */
  private async readSettings(): Promise<void> {
    const bytes = await readStoredFile(this.storage, SETTINGS_FILE).catch(() => undefined);
    const lines = new TextDecoder().decode(bytes).matchAll(/^(\w+)=(\d+)$/gm);
    this.settings = Object.fromEntries(
      [...lines].map(([, key = "", value]) => [key, Number(value)]),
    );
  }

  private listSoon(): void {
    if (this.isListingDue) return;
    this.isListingDue = true;
    setTimeout(() => {
      this.isListingDue = false;
      this.list().then(
        () => this.recover("listing"),
        (error) => this.complain("listing", `The tracks cannot be listed: ${reasonOf(error)}.`),
      );
    }, LISTING_DELAY_MS);
  }

  private async list(): Promise<void> {
    const names = (await listStoredFiles(this.storage)).filter(isTrack);
    const claimed = await this.locks.claimed();
    const files = await Promise.all(
      names.toReversed().map(async (name) => ({
        name,
        sizeBytes: (await this.storage.size(name)) ?? 0,
        isOpen: claimed.includes(name),
      })),
    );
    files.sort((first, second) => Number(second.isOpen) - Number(first.isOpen));
    this.report({ kind: "tracks", files });
  }
}
