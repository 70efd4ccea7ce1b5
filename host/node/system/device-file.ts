// Looks a device file over before it is opened, since the system's errors give no cure.

import { accessSync, constants, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { failure, invalid } from "../../checks.js";
import type { TickworkError } from "../../errors.js";
import { Status } from "../../generated/base.js";
import { errorName, fromKernel } from "./errors.js";

export interface DeviceKind {
  /** With its article: "an I2C bus". */
  noun: string;
  example: string;
  /** The names of such files in /dev. */
  names: RegExp;
  /** Whether only Linux has it. It then also has to go by one of `names`. */
  isLinuxOnly: boolean;
  howToEnable: string;
  /** For a udev rule, where the system has given the file to no group. */
  subsystem: string;
  usualGroup: string;
}

export interface DeviceFile {
  /** With links followed. */
  path: string;
  /** False once the adapter has been unplugged, even if another has taken its name. */
  isPresent(): boolean;
}

export function listDevices(kind: DeviceKind): string[] {
  try {
    return readdirSync("/dev")
      .filter((name) => kind.names.test(name))
      .sort((left, right) => left.localeCompare(right, "en", { numeric: true }))
      .map((name) => `/dev/${name}`);
  } catch {
    return [];
  }
}

/** Where a path leads, or the path itself if it leads nowhere. */
export function followLinks(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

export function requireLinux(what: string, kind: Pick<DeviceKind, "noun">): void {
  if (process.platform === "linux") return;
  const reason = `${kind.noun} needs Linux; here, connect through a USB serial adapter`;
  throw failure(Status.Unsupported, `open ${what}`, reason);
}

export function wrongKind(path: string, kind: DeviceKind, cause?: unknown): TickworkError {
  const example = listDevices(kind)[0] ?? kind.example;
  const reason = `it is not ${kind.noun}; give a device such as ${example}`;
  return failure(Status.InvalidArgument, `open ${path}`, reason, cause);
}

function missing(path: string, kind: DeviceKind, cause: unknown): TickworkError {
  const others = listDevices(kind);
  const choice = others.length > 0 ? `Use ${others.join(" or ")}, or else` : "None was found, so";
  const reason = `there is no such device. ${choice} ${kind.howToEnable}`;
  return failure(Status.NotFound, `open ${path}`, reason, cause);
}

function groupName(groupId: number): string | undefined {
  try {
    const groups = readFileSync("/etc/group", "utf8").split("\n");
    return groups.map((line) => line.split(":")).find((row) => row[2] === `${groupId}`)?.[0];
  } catch {
    return undefined;
  }
}

function permissionCure(path: string, kind: DeviceKind): string {
  const GROUP_READ_WRITE = 0o060;
  const join = (group: string) => `run \`sudo usermod -aG ${group} $USER\` and log in again`;
  const { gid, mode } = statSync(path);
  const isForGroup = gid !== 0 && (mode & GROUP_READ_WRITE) === GROUP_READ_WRITE;
  const group = isForGroup ? groupName(gid) : undefined;
  if (group !== undefined) return `It belongs to the group ${group}: ${join(group)}`;
  const rule = `SUBSYSTEM=="${kind.subsystem}", GROUP="${kind.usualGroup}", MODE="0660"`;
  return `Give it to a group with the udev rule \`${rule}\`, then ${join(kind.usualGroup)}`;
}

function identityOf(path: string): string | undefined {
  try {
    const { ino, rdev } = statSync(path);
    return `${ino} ${rdev}`;
  } catch {
    return undefined;
  }
}

/** Throws unless `path` leads to a device of this kind that this process may use. */
export function findDevice(path: string, kind: DeviceKind): DeviceFile {
  if (typeof path !== "string" || path === "")
    throw invalid(`${kind.noun} is given by its path, such as ${kind.example}`);
  if (kind.isLinuxOnly) requireLinux(path, kind);
  // A COM port is no file.
  if (process.platform === "win32") return { path, isPresent: () => true };
  const realPath = followLinks(path);
  try {
    const isNamedSo = kind.names.test(realPath.replace(/^\/dev\//, ""));
    if (!statSync(realPath).isCharacterDevice() || (kind.isLinuxOnly && !isNamedSo))
      throw wrongKind(path, kind);
  } catch (error) {
    const isMissing = ["ENOENT", "ENOTDIR"].includes(errorName(error));
    throw isMissing ? missing(path, kind, error) : fromKernel(error, `open ${path}`);
  }
  try {
    accessSync(realPath, constants.R_OK | constants.W_OK);
  } catch (error) {
    const reason = `permission denied. ${permissionCure(realPath, kind)}`;
    throw failure(Status.PermissionDenied, `open ${path}`, reason, error);
  }
  const identity = identityOf(realPath);
  return { path: realPath, isPresent: () => identityOf(realPath) === identity };
}
