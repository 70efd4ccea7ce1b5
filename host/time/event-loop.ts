// What clocks need from a JavaScript host beyond `setTimeout`, found by feature so
// that one file serves Node, pages and workers.

function messageChannelTurns(): (callback: () => void) => void {
  const waiting: (() => void)[] = [];
  let channel: MessageChannel | undefined;
  return (callback) => {
    if (channel === undefined) {
      channel = new MessageChannel();
      channel.port1.onmessage = () => waiting.shift()?.();
    }
    waiting.push(callback);
    channel.port2.postMessage(null);
  };
}

/** Calls back once pending promise reactions and input have been served, with no timer's delay. */
export const nextTurn: (callback: () => void) => void =
  typeof setImmediate === "function" ? (callback) => setImmediate(callback) : messageChannelTurns();

const settled = Promise.resolve();

function findAfterReactions(): (callback: () => void) => () => void {
  // A bundler's stand-in for `process` makes no promise of order.
  const host = globalThis.process as Partial<NodeJS.Process> | undefined;
  const { nextTick } = host?.versions?.node === undefined ? {} : host;
  if (nextTick === undefined) return (callback) => () => nextTurn(callback);
  return (callback) => {
    // A tick that a reaction asks for waits until no reaction is left.
    const askForTick = () => nextTick(callback);
    return () => void settled.then(askForTick);
  };
}

/**
 * Makes a function that has `callback` called once every pending promise reaction has run. Where the
 * host can, that is without a turn of the event loop, so no input is served meanwhile.
 */
export const afterReactions = findAfterReactions();

function findBlockingSleep(): ((durationUs: number) => void) | null {
  try {
    const cell = new Int32Array(new SharedArrayBuffer(4));
    Atomics.wait(cell, 0, 1, 0);
    return (durationUs) => void Atomics.wait(cell, 0, 0, durationUs / 1000);
  } catch {
    // A page's main thread may not block, and an unisolated one has no shared memory.
    return null;
  }
}

/** Sleeps the thread with a finer grain than timers have. Null where the host forbids it. */
export const blockingSleep = findBlockingSleep();
