import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";
import assemblyProcessor from "./tools/lint/assembly-processor.js";

const ASSEMBLYSCRIPT = ["**/assembly/**/*.ts", "tests/core/**/*.ts", "examples/**/*.ts"];
const CORE_LAYERS = [
  "base",
  "math",
  "kernel",
  "hal",
  "sensing",
  "drivers",
  "services",
  "ports",
  "apps",
  "modules",
];
const HOST_LAYERS = [
  ...["time", "board", "formats", "runtime", "math", "fusion", "gps"],
  ...["imu", "sim", "browser", "node"],
];

const NOT_NODE = { regex: "^node:|/tools/", message: "Only host/node may depend on Node." };

/** Lets each folder import only from those before it in `layers`. */
function layered(root, layers, ...morePatterns) {
  return layers.slice(0, -1).map((layer, index) => {
    const regex = `\\.\\./(${layers.slice(index + 1).join("|")})(/|$)`;
    const patterns = [
      { regex, message: "A layer imports only from those beneath it." },
      ...morePatterns,
    ];
    return {
      files: [`${root}/${layer}/**`],
      rules: { "no-restricted-imports": ["error", { patterns }] },
    };
  });
}

export default defineConfig(
  { ignores: ["dist", "host/wasm/*.js"] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    rules: {
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
    },
  },
  {
    files: ["host/**/*.ts", "tools/**/*.ts"],
    ignores: ASSEMBLYSCRIPT,
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { "@typescript-eslint/explicit-module-boundary-types": "error" },
  },
  {
    files: ASSEMBLYSCRIPT,
    processor: assemblyProcessor,
    rules: {
      // In AssemblyScript `!` is a checked cast, and 64-bit literals are exact.
      "@typescript-eslint/no-non-null-assertion": "off",
      "no-loss-of-precision": "off",
      // Linking `this` into a list is no alias.
      "@typescript-eslint/no-this-alias": "off",
      // A port's `@global` functions are called from files that do not import them.
      "@typescript-eslint/no-unused-vars": [
        "error",
        { argsIgnorePattern: "^_", varsIgnorePattern: "^port[A-Z]" },
      ],
    },
  },
  { files: ["tests/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
  ...layered("assembly", CORE_LAYERS),
  {
    files: ["assembly/apps/**"],
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            {
              regex: `\\.\\./\\.\\./(${CORE_LAYERS.join("|")})(/|$)`,
              message:
                "Import from tickwork/assembly: a relative path compiles a second copy of the core.",
            },
          ],
        },
      ],
    },
  },
  {
    files: ["host/*.ts"],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: [NOT_NODE, { ...NOT_NODE, regex: "/node/" }] },
      ],
    },
  },
  ...layered("host", HOST_LAYERS, NOT_NODE),
);
