// Makes what QEMU boots: Debian's own kernel, and an initramfs with its modules and wires.c. The
// kernel's packages are unpacked into a cache, and never installed.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, join } from "node:path";
import { ROOT } from "../support/command.js";
import { command, optionalPackage, systemFile } from "../support/system.js";

const CACHE = join(ROOT, "node_modules/.cache/tickwork-linux");
const HERE = join(ROOT, "tests/linux");
/** The kernel for whose interfaces wires.c is written. It is Debian 13's, and a choice in Debian 12. */
const SERIES = "6.12";
const MODULES = [
  ...["virtio_pci", "virtio_console", "9pnet_virtio", "9p", "xhci_pci", "ftdi_sio", "softdog"],
  ...["i2c_dev", "i2c_stub", "mcp320x", "mcp4725", "ti_ads1015", "can_raw", "vcan", "kvaser_pci"],
];

export const LINUX_NEEDS = [
  { isPresent: process.platform === "linux" && process.arch === "x64", cure: "Debian on x86-64" },
  command("qemu-system-x86_64", "qemu-system-x86"),
  ...["cpio", "gcc", "make", "cmake"].map((name) => command(name)),
  command("apt-get", "apt"),
  command("ip", "iproute2"),
  systemFile("/usr/share/doc/busybox-static", "busybox-static"),
  systemFile("/sbin/depmod", "kmod"),
  optionalPackage("koffi"),
  optionalPackage("serialport"),
];

const run = (file, words, options) =>
  execFileSync(file, words, { encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 28, ...options });

function dependenciesOf(name, pattern) {
  const names = run("apt-cache", ["depends", name]).matchAll(/Depends: (\S+)/g);
  return [...names].map(([, found]) => found).filter((found) => pattern.test(found));
}

function unpackKernel(folder) {
  const [headers] = run("apt-cache", ["pkgnames", `linux-headers-${SERIES}`])
    .split("\n")
    .filter((name) => /\d-amd64$/.test(name) && name !== `linux-headers-${SERIES}-amd64`)
    .sort((left, right) => right.localeCompare(left, "en", { numeric: true }));
  if (!headers) throw new Error(`apt knows no Linux ${SERIES}: run apt-get update`);
  const packages = [
    ...[headers, headers.replace("headers", "image")],
    ...dependenciesOf(headers, /^linux-(kbuild|headers.*common)/),
  ];
  const partial = `${folder}.partial`;
  rmSync(partial, { recursive: true, force: true });
  mkdirSync(partial, { recursive: true });
  run("apt-get", ["download", ...packages], { cwd: partial });
  for (const file of readdirSync(partial)) {
    run("dpkg-deb", ["-x", file, "."], { cwd: partial });
    rmSync(join(partial, file));
  }
  renameSync(partial, folder);
}

function buildWires(kernel, release, folder) {
  cpSync(join(HERE, "wires.c"), join(folder, "wires.c"));
  writeFileSync(join(folder, "Kbuild"), "obj-m := wires.o\n");
  // The headers' own Makefile looks for its common half where it would have been installed.
  const headers = join(kernel, "usr/src", `linux-headers-${release}`);
  const common = headers.replace(/amd64$/, "common");
  run("make", [
    "-C",
    common,
    `O=${headers}`,
    `M=${folder}`,
    "CONFIG_DEBUG_INFO_BTF_MODULES=",
    "modules",
  ]);
  return join(folder, "wires.ko");
}

function buildInitramfs(kernel, release, path) {
  const folder = join(CACHE, "build");
  const root = join(folder, "root");
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(join(root, "modules"), { recursive: true });
  const base = existsSync(join(kernel, "lib/modules")) ? kernel : join(kernel, "usr");
  run("/sbin/depmod", ["-b", base, release]);
  const loading = run("/sbin/modprobe", [
    "-d",
    base,
    "-S",
    release,
    "--show-depends",
    "-a",
    ...MODULES,
  ]);
  const files = new Set([...loading.matchAll(/^insmod (\S+)/gm)].map(([, file]) => file));
  // Their numbers give the order in which they are loaded.
  [...files, buildWires(kernel, release, folder)].forEach((file, index) =>
    cpSync(file, join(root, "modules", `${100 + index}-${basename(file)}`)),
  );
  cpSync("/bin/busybox", join(root, "busybox"));
  writeFileSync(join(root, "init"), readFileSync(join(HERE, "init.sh")), { mode: 0o755 });
  const input = run("find", ["."], { cwd: root });
  writeFileSync(
    path,
    run("cpio", ["-o", "-H", "newc"], { cwd: root, input: Buffer.from(input), encoding: "buffer" }),
  );
}

export function prepareImage() {
  const kernel = join(CACHE, `linux-${SERIES}`);
  if (!existsSync(kernel)) unpackKernel(kernel);
  const image = readdirSync(join(kernel, "boot")).find((name) => name.startsWith("vmlinuz-"));
  const sources = ["wires.c", "init.sh", "image.ts"].map((name) => readFileSync(join(HERE, name)));
  const hash = createHash("sha256").update(Buffer.concat(sources)).digest("hex").slice(0, 16);
  const initramfs = join(CACHE, `initramfs-${hash}`);
  if (!existsSync(initramfs)) buildInitramfs(kernel, image.slice("vmlinuz-".length), initramfs);
  return { kernel: join(kernel, "boot", image), initramfs };
}
