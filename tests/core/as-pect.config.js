import process from "node:process";
import { instantiate } from "tickwork/spec";

// The compiler rethrows uncaught errors from its own file, which buries them under its source.
process.removeAllListeners("uncaughtException");

const named = process.argv.some((argument) => argument.endsWith(".spec.ts"));

export default {
  entries: named ? [] : ["tests/core/**/*.spec.ts"],
  disclude: [/node_modules/],
  instantiate,
};
