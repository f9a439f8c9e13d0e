// The results file: JSON Lines that only ever grow, so that a kill loses no finished run.
import { dirname } from "../std.ts";
import { decodeRecord, encodeRecord, LINE_START, type RunRecord } from "./record.ts";

/** A string much longer than this cannot be held. */
const MAX_FILE_BYTES = 500e6;

/** The file's records by key. Of two with one key, the later counts. No file, no records. */
export async function readRecords(file: string): Promise<Map<string, RunRecord>> {
  const records = new Map<string, RunRecord>();
  (await readText(file)).split(/\r\n?|\n/).forEach((text, index) => {
    // Trimming also removes a byte-order mark.
    const line = text.trim();
    if (line === "") return;
    const place = `${file}, line ${index + 1}`;
    if (!startsAsRecord(line) && !isReordered(line)) {
      // UTF-16 has a zero byte beside each letter.
      const fault = /{\0"\0/.test(line) ? "UTF-16 text, not UTF-8" : "not a recorded run";
      throw new Error(`${place}: ${fault}; the file is left as it is`);
    }
    try {
      const record = decodeRecord(line);
      records.set(record.key, record);
    } catch (cause) {
      // A line that starts well and is not JSON was torn by a kill. Its run is done again.
      if (cause instanceof SyntaxError) return;
      throw new Error(`${place}: ${(cause as Error).message}`, { cause });
    }
  });
  return records;
}

function startsAsRecord(line: string): boolean {
  return LINE_START.startsWith(line.slice(0, LINE_START.length));
}

/** Whether the line is a record whose fields a tool such as `jq -S` has put in another order. */
function isReordered(line: string): boolean {
  try {
    const { format, key } = JSON.parse(line);
    return format !== undefined && key !== undefined;
  } catch {
    return false;
  }
}

async function readText(file: string): Promise<string> {
  try {
    const { isFile, size } = await Deno.stat(file);
    if (!isFile) throw new Error(`${file} is not a regular file`);
    if (size > MAX_FILE_BYTES) {
      throw new RangeError(`${file} must be at most ${MAX_FILE_BYTES} bytes; it has ${size}`);
    }
    return await Deno.readTextFile(file);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return "";
    throw error;
  }
}

/** Creates the file if need be and ends a torn last line. A bad path fails here, before any run. */
export async function prepareToAppend(file: string): Promise<void> {
  const open = () => Deno.open(file, { read: true, append: true, create: true });
  using handle = await open().catch(async (error) => {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
    await Deno.mkdir(dirname(file), { recursive: true });
    return open();
  });
  if ((await handle.stat()).size === 0) return;
  const last = new Uint8Array(1);
  await handle.seek(-1, Deno.SeekMode.End);
  await handle.read(last);
  if (String.fromCharCode(last[0]) !== "\n") await handle.write(new TextEncoder().encode("\n"));
}

/** One write of a whole line, so that two processes may append to one file. */
export function appendRecord(file: string, record: RunRecord): void {
  Deno.writeTextFileSync(file, encodeRecord(record) + "\n", { append: true });
}
