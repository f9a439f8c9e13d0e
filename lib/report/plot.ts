// deno-lint-ignore-file no-import-prefix -- a module imported by URL gets no import map
import { parseHTML } from "npm:linkedom@0.18.15/worker";

/** Observable Plot, in the version that `figure` draws with. */
export * as Plot from "npm:@observablehq/plot@0.6.19";

/** Plot draws into a document, and Deno has none. */
export const { document } = parseHTML("<html></html>") as unknown as { document: never };
