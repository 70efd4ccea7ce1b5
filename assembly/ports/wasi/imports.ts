// The part of WASI preview 1 that the port uses. A module imports only what its firmware needs.

export enum Errno {
  None = 0,
  Access = 2,
  Again = 6,
  ConnectionReset = 15,
  Quota = 19,
  FileTooLarge = 22,
  Interrupted = 27,
  Io = 29,
  NoEntry = 44,
  NoSpace = 51,
  Permission = 63,
  BrokenPipe = 64,
  ReadOnly = 69,
  CannotSeek = 70,
  NotCapable = 76,
}

export enum FileType {
  Folder = 3,
  Regular = 4,
}

export const STANDARD_INPUT = 0;
export const STANDARD_OUTPUT = 1;
export const STANDARD_ERROR = 2;

export const WALL_CLOCK = 0;
export const MONOTONIC_CLOCK = 1;
export const FOLLOW_LINKS = 1;
export const NON_BLOCKING = 4;


@external("wasi_snapshot_preview1", "args_sizes_get")
export declare function argumentSizes(countAt: usize, sizeAt: usize): Errno;


@external("wasi_snapshot_preview1", "args_get")
export declare function getArguments(listAt: usize, bytesAt: usize): Errno;


@external("wasi_snapshot_preview1", "environ_sizes_get")
export declare function environmentSizes(countAt: usize, sizeAt: usize): Errno;


@external("wasi_snapshot_preview1", "environ_get")
export declare function getEnvironment(listAt: usize, bytesAt: usize): Errno;


@external("wasi_snapshot_preview1", "clock_time_get")
export declare function readClock(clock: i32, precisionNs: i64, timeNsAt: usize): Errno;


@external("wasi_snapshot_preview1", "poll_oneoff")
export declare function poll(
  subscriptionsAt: usize,
  eventsAt: usize,
  count: i32,
  countAt: usize,
): Errno;


@external("wasi_snapshot_preview1", "proc_exit")
export declare function exit(status: i32): void;


@external("wasi_snapshot_preview1", "fd_read")
export declare function readVectors(file: i32, vectorsAt: usize, count: i32, movedAt: usize): Errno;


@external("wasi_snapshot_preview1", "fd_write")
export declare function writeVectors(
  file: i32,
  vectorsAt: usize,
  count: i32,
  movedAt: usize,
): Errno;


@external("wasi_snapshot_preview1", "fd_seek")
export declare function seek(file: i32, offset: i64, whence: i32, positionAt: usize): Errno;


@external("wasi_snapshot_preview1", "fd_close")
export declare function close(file: i32): Errno;


@external("wasi_snapshot_preview1", "fd_sync")
export declare function sync(file: i32): Errno;


@external("wasi_snapshot_preview1", "fd_fdstat_get")
export declare function describeFile(file: i32, descriptionAt: usize): Errno;


@external("wasi_snapshot_preview1", "fd_fdstat_set_flags")
export declare function setFlags(file: i32, flags: i32): Errno;


@external("wasi_snapshot_preview1", "fd_filestat_set_size")
export declare function setSize(file: i32, sizeBytes: i64): Errno;


@external("wasi_snapshot_preview1", "fd_prestat_get")
export declare function describePreopen(folder: i32, descriptionAt: usize): Errno;


@external("wasi_snapshot_preview1", "fd_prestat_dir_name")
export declare function getPreopenName(folder: i32, nameAt: usize, count: i32): Errno;


@external("wasi_snapshot_preview1", "fd_readdir")
export declare function readFolder(
  folder: i32,
  entriesAt: usize,
  capacity: i32,
  cookie: i64,
  usedAt: usize,
): Errno;


@external("wasi_snapshot_preview1", "path_open")
export declare function openPath(
  folder: i32,
  lookup: i32,
  pathAt: usize,
  count: i32,
  opening: i32,
  rights: i64,
  inheritedRights: i64,
  flags: i32,
  fileAt: usize,
): Errno;


@external("wasi_snapshot_preview1", "path_filestat_get")
export declare function describePath(
  folder: i32,
  lookup: i32,
  pathAt: usize,
  count: i32,
  descriptionAt: usize,
): Errno;


@external("wasi_snapshot_preview1", "path_rename")
export declare function renamePath(
  folder: i32,
  pathAt: usize,
  count: i32,
  toFolder: i32,
  toPathAt: usize,
  toCount: i32,
): Errno;


@external("wasi_snapshot_preview1", "path_unlink_file")
export declare function removePath(folder: i32, pathAt: usize, count: i32): Errno;
