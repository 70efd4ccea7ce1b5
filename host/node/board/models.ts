// Loads the simulated models of a user's own that a board file names.

import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Board } from "../../board/board.js";
import { asModel, callModel } from "../../board/model.js";
import { messageOf } from "../../errors.js";
import type { Model, ModelMaker } from "../../sim/model.js";
import type { ModelSource } from "../../sim/board-file/simulation.js";
import type { Clock } from "../../time/clock.js";
import type { Entry, Shape } from "../../sim/board-file/entry.js";

const MODEL: Shape = { model: "string", options: "object" };

function find(module: Entry, folder: string): string {
  const name = module.value as string;
  try {
    return createRequire(resolve(folder, "board.json")).resolve(name);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND")
      return module.refuse(`cannot be found: ${messageOf(error)}`);
    return module.refuse(
      `names ${name}, which is neither an installed package nor a file: a path starts with ./ and is taken from the board file's folder`,
    );
  }
}

function guarded(module: Entry, name: string, board: Board): Board {
  const { settings, ...sections } = board;
  const guard = (kind: string, key: string, part: unknown) =>
    typeof part === "object" && part !== null
      ? asModel(name, part)
      : module.refuse(`has returned a board whose ${kind}.${key} is not a device`);
  const guardAll = (kind: string, parts: object = {}) =>
    Object.fromEntries(Object.entries(parts).map(([key, part]) => [key, guard(kind, key, part)]));
  return {
    ...Object.fromEntries(
      Object.entries(sections).map(([kind, parts]) => [kind, guardAll(kind, parts)]),
    ),
    ...(settings && { settings }),
  };
}

export class Models implements ModelSource {
  /** `addParts` takes each model's further parts for the board. */
  constructor(
    private readonly clock: Clock,
    private readonly folder: string,
    private readonly addParts: (entry: Entry, board: Board) => void,
  ) {}

  async make<Face extends keyof Model>(
    entry: Entry,
    face: Face,
    otherKeys: Shape = {},
  ): Promise<NonNullable<Model[Face]>> {
    const { options = {} } = entry.fields<{ options?: Record<string, unknown> }>({
      ...otherKeys,
      ...MODEL,
    });
    const module: Entry = entry.child("model").expect("string");
    const name = `the model ${module.value as string}`;
    const url = pathToFileURL(find(module, this.folder)).href;
    const attempt = <Result>(step: () => Result | PromiseLike<Result>) =>
      entry.blame(() => callModel(name, async () => step()));
    const { default: maker } = await attempt(
      () => import(/* @vite-ignore */ url) as Promise<{ default?: ModelMaker }>,
    );
    if (typeof maker !== "function")
      module.refuse("must name a module whose default export is a function of (clock, options)");
    const model = (await attempt(() => maker(this.clock, options))) as Model | undefined;
    const part = model?.[face];
    if (typeof part !== "object" || part === null)
      module.refuse(`must return an object with the property ${face}, to be used here`);
    if (model?.board) this.addParts(entry, guarded(module, name, model.board));
    return asModel(name, part);
  }
}
