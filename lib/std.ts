// The one place where the source names Deno's standard library.
export { parseArgs } from "npm:deno-std@1.4.0/cli/parse_args.js";
export { stringify as stringifyCsv } from "npm:deno-std@1.4.0/csv/stringify.js";
export { format as formatDuration } from "npm:deno-std@1.4.0/fmt/duration.js";
export { basename } from "npm:deno-std@1.4.0/path/basename.js";
export { DELIMITER } from "npm:deno-std@1.4.0/path/constants.js";
export { dirname } from "npm:deno-std@1.4.0/path/dirname.js";
export { join } from "npm:deno-std@1.4.0/path/join.js";
export { escape as escapeHtml } from "npm:deno-std@1.4.0/html/entities.js";
export { delay } from "npm:deno-std@1.4.0/async/delay.js";
export { deadline } from "npm:deno-std@1.4.0/async/deadline.js";
export { normalize } from "npm:deno-std@1.4.0/path/normalize.js";
export { abortable } from "npm:deno-std@1.4.0/async/abortable.js";
export { BinaryHeap } from "npm:deno-std@1.4.0/data_structures/binary_heap.js";
