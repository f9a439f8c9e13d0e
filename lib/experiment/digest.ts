const DIGEST_BYTES = 10;

/** The first 80 bits of the SHA-256 of a value's JSON, in hexadecimal. */
export async function digestOf(value: unknown): Promise<string> {
  const bytes = new TextEncoder().encode(JSON.stringify(value));
  return Array.from(new Uint8Array(await crypto.subtle.digest("SHA-256", bytes), 0, DIGEST_BYTES))
    .map((byte) => byte.toString(16).padStart(2, "0")).join("");
}
