import { instantiate } from "tickwork/spec";

export default {
  entries: ["assembly/**/*.spec.ts"],
  disclude: [/node_modules/],
  instantiate,
};
