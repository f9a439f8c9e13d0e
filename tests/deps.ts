// deno-lint-ignore-file no-import-prefix
// The one place where tests name their packages.
export * from "npm:deno-std@1.4.0/assert/mod.js";
import * as fc from "npm:fast-check@5.0.1";

fc.configureGlobal({ seed: 2014, numRuns: 40 });
export { fc };
