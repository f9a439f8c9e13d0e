// Tests that need a program which only some machines have.

/** Test options that skip the test, saying why. With REQUIRE_ALL_TESTS set, it runs and fails. */
export function needs(tool: string, isPresent: boolean, name: string) {
  const ignore = !isPresent && !Deno.env.get("REQUIRE_ALL_TESTS");
  return { name: ignore ? `${name} (SKIPPED: needs ${tool})` : name, ignore };
}
