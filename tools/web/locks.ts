// Locks that all tabs of this page share.

const TAB_KEY = "tickwork:tab";

/** Gives what frees the lock, or null if it is taken. A browser that has no locks grants them all. */
export function tryLock(name: string): Promise<(() => void) | null> {
  return new Promise((resolve) => {
    const grant = () => resolve(() => undefined);
    if (!("locks" in navigator)) return grant();
    const hold = (lock: Lock | null) =>
      lock ? new Promise<void>((release) => resolve(release)) : resolve(null);
    navigator.locks.request(name, { ifAvailable: true }, hold).catch(grant);
  });
}

/** A browser that forbids storage throws at the mere mention of it. */
function withSession<Result>(use: (session: Storage) => Result): Result | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}

/** A number that no other open tab has: the one that this tab had before, or else the lowest. */
export async function claimTabNumber(): Promise<number> {
  const isFree = async (number: number) => (await tryLock(`${TAB_KEY}:${number}`)) !== null;
  let number = Number(withSession((session) => session.getItem(TAB_KEY)) ?? 0) || 0;
  for (let next = 0; !(await isFree(number)); next++) number = next;
  withSession((session) => session.setItem(TAB_KEY, String(number)));
  return number;
}
