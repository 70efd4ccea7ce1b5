// The balancing robot brings its own test, which users can run too.

import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT, startProgram, tickwork } from "./support/command.js";

const here = { cwd: join(ROOT, "examples/balancer") };

it("examples/balancer passes its own tests", async () => {
  const words = ["--test", "--test-reporter=tap", "board.test.js"];
  const { status, stdout } = await startProgram(process.execPath, words, here).ended;
  expect(stdout).toMatch(/# pass 7\n# fail 0/);
  expect(status).toBe(0);
});

it("examples/balancer runs on its board file, through the shove that is there", async () => {
  const words = "run assembly/main.ts --board board.json --virtual --for 6s";
  expect(await tickwork(words, here)).toMatchObject({
    status: 0,
    stdout: "balancing\n",
    stderr: "",
  });
  const weak = await tickwork(words, { ...here, input: "set kd 0.02\n" });
  expect(weak.stdout).toContain("fallen");
});
