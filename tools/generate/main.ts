import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../build/paths.js";
import { apiPages } from "./api/pages.js";
import { publicNames } from "./api/read.js";
import { generatedFiles } from "./files.js";

function write(files: Map<string, string>): void {
  for (const [path, text] of files) writeFileSync(join(PACKAGE_ROOT, path), text);
}

write(await generatedFiles());
// The reference comes second, because it reads some of the generated source.
write(apiPages(publicNames()));
