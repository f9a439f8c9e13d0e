// The project's own files, by their paths from its root.
const ROOT = new URL("../", import.meta.url);

export const readText = (file) => Deno.readTextFileSync(new URL(file, ROOT));

/** The files below `folder`, at any depth. Jupyter leaves copies in hidden folders. */
export function filesIn(folder) {
  const entries = [...Deno.readDirSync(new URL(folder, ROOT))];
  return entries.filter(({ name }) => !name.startsWith(".")).flatMap(({ name, isDirectory }) =>
    isDirectory ? filesIn(`${folder}/${name}`) : [`${folder}/${name}`]
  );
}

/** The path that a relative link or import in `file` leads to. */
export function linkTarget(file, link) {
  return new URL(link, new URL(file, ROOT)).pathname.slice(ROOT.pathname.length);
}

export function exists(path) {
  try {
    return Boolean(Deno.statSync(new URL(path, ROOT)));
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return false;
    throw error;
  }
}
