// Which tab is writing which track. The browser frees a worker's locks when that ends, however it does.

import { Status, TickworkError } from "../../../../host/browser/index.js";
import { tryLock } from "../../locks.js";

const PREFIX = "tickwork:track:";

export class TrackLocks {
  private readonly releases = new Map<string, () => void>();

  /** Keeps the track for this tab. Returns false if another has it. */
  async claim(name: string): Promise<boolean> {
    const release = this.releases.get(name) ?? (await tryLock(PREFIX + name));
    if (release) this.releases.set(name, release);
    return release !== null;
  }

  release(name: string): void {
    this.releases.get(name)?.();
    this.releases.delete(name);
  }

  releaseAll(): void {
    for (const name of this.releases.keys()) this.release(name);
  }

  isMine(name: string): boolean {
    return this.releases.has(name);
  }

  /** Makes a change to a track that no tab has claimed. */
  async whileFree(name: string, change: () => unknown): Promise<void> {
    const release = await tryLock(PREFIX + name);
    if (release === null) throw new TickworkError(Status.Busy, `${name} is being recorded`);
    try {
      await change();
    } finally {
      release();
    }
  }

  /** The tracks that any tab has claimed. */
  async claimed(): Promise<string[]> {
    const { held = [] } = "locks" in navigator ? await navigator.locks.query() : {};
    const names = held.flatMap(({ name }) => (name?.startsWith(PREFIX) ? [name] : []));
    return [...this.releases.keys(), ...names.map((name) => name.slice(PREFIX.length))];
  }
}
