import { once } from "node:events";
import { renameSync } from "node:fs";
import { expect, it } from "vitest";
import { scratchFolder, start } from "../../support/command.js";

const folder = scratchFolder();

it("run --watch starts again on each save, of an imported file too, and outlives an error", async () => {
  const app = `import { delay, ms, print, spawn } from "tickwork/assembly";
    import { WORD } from "./word";
    spawn("talker", 1, (): void => { print(WORD); while (true) delay(ms(100)); });`;
  // As editors do it.
  const save = (text) => renameSync(folder.write("new", text), folder.at("word.ts"));
  save('export const WORD = "first";');
  const { child, until, ended } = start(`run ${folder.write("app.ts", app)} --watch`);
  await until(/first/);
  save("export const WORD = ;");
  for (let text = ""; !text.includes("waiting for a change");)
    text += await once(child.stderr, "data");
  save('export const WORD = "second";');
  await until(/second/);
  child.kill("SIGINT");
  expect(await ended).toMatchObject({
    status: 0,
    stdout: "first\nsecond\n",
    stderr: expect.stringMatching(/word.ts:1:\d+: error/),
  });
});
