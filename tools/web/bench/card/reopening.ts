// The browser's storage, opened again if it is cleared while the page runs.

import {
  openBrowserStorage,
  Status,
  type Storage,
  TickworkError,
} from "../../../../host/browser/index.js";

export async function openLastingStorage(name: string, onCleared: () => void): Promise<Storage> {
  let opening = Promise.resolve(await openBrowserStorage(name));
  const use = async <Result>(call: (storage: Storage) => Result): Promise<Awaited<Result>> => {
    const used = opening;
    try {
      return await call(await used);
    } catch (error) {
      if (!(error instanceof TickworkError && error.status === Status.Disconnected)) throw error;
      if (used === opening) {
        opening = openBrowserStorage(name);
        onCleared();
      }
      return await call(await opening);
    }
  };
  return {
    list: () => use((storage) => storage.list()),
    size: (file) => use((storage) => storage.size(file)),
    read: (file, offset, count) => use((storage) => storage.read(file, offset, count)),
    write: (file, offset, bytes) => use((storage) => storage.write(file, offset, bytes)),
    truncate: (file, size) => use((storage) => storage.truncate(file, size)),
    rename: (file, to) => use((storage) => storage.rename(file, to)),
    remove: (file) => use((storage) => storage.remove(file)),
  };
}
