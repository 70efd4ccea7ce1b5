import { expect, it } from "vitest";
import { chmodSync } from "node:fs";
import { scratchFolder, startProgram } from "../support/command.js";
import { blocksOf } from "../support/manual.js";
import { command, describeWithSystem } from "../support/system.js";

const folder = scratchFolder();

describeWithSystem("the manual's systemd units", [command("systemd-analyze", "systemd")], () => {
  it.each([0, 1])("pass systemd-analyze verify: unit %i", async (index) => {
    // It checks that the program is installed.
    const program = folder.write("program", "#!/bin/sh\n");
    chmodSync(program, 0o755);
    const unit = blocksOf("deploying.md", "ini")[index].replace(/(?<=ExecStart=)\S+/, program);
    const words = [
      "verify",
      "--man=no",
      "--recursive-errors=no",
      folder.write(`unit-${index}.service`, unit),
    ];
    expect(await startProgram("systemd-analyze", words).ended).toMatchObject({
      status: 0,
      stderr: "",
    });
  });
});
