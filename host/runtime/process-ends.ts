// The ways in which a process ends without its program's say. A browser has none of them.

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export interface EndWatcher {
  /** The signal has its usual effect once this has resolved. */
  onSignal(): Promise<unknown> | undefined;
  /** Nothing that it leaves for later will happen. */
  onExit(hasFailed: boolean): void;
}

const watchers = new Set<EndWatcher>();

function onSignal(signal: NodeJS.Signals): void {
  // Each watcher leaves as it is told, so that a library that listens after us is left to decide.
  const waits = [...watchers].flatMap((watcher) => watcher.onSignal() ?? []);
  if (process.listenerCount(signal) > 0) return;
  const die = () => void process.kill(process.pid, signal);
  if (waits.length > 0) void Promise.all(waits).then(die);
  else die();
}

function onExit(status: number): void {
  for (const watcher of [...watchers]) watcher.onExit(status !== 0);
}

/** Returns the function that ends the watch, which each of the watcher's methods must call. */
export function watchProcessEnds(watcher: EndWatcher): () => void {
  if (typeof globalThis.process?.prependListener !== "function") return () => undefined;
  if (watchers.size === 0) {
    for (const signal of SIGNALS) process.prependListener(signal, onSignal);
    process.on("exit", onExit);
  }
  watchers.add(watcher);
  return () => {
    if (!watchers.delete(watcher) || watchers.size > 0) return;
    for (const signal of SIGNALS) process.off(signal, onSignal);
    process.off("exit", onExit);
  };
}
