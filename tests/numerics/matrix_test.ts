import {
  addOuter,
  diagonal,
  fromEigen,
  inverseCholesky,
  rotate,
  symmetricEigen,
  times,
} from "../../lib/numerics/matrix.ts";
import { assertEquals } from "../deps.ts";
import {
  applied,
  assertClose,
  byTranspose,
  forSeeds,
  identity,
  listOf,
  normals,
  positiveDefinite,
} from "./support.ts";

Deno.test("diagonal, addOuter and times agree with a sum by hand", () => {
  const matrix = diagonal([1, 2]);
  addOuter(matrix, [1, 3], 2);
  assertEquals([matrix, times(matrix, [1, -1])], [[[3, 6], [6, 20]], [-3, -14]]);
});

Deno.test("rotate turns two rows in place", () => {
  const [a, b] = [[3, 5], [4, 0]];
  rotate(a, b, 0.6, 0.8);
  assertClose([a, b], [[5, 3], [0, -4]]);
});

Deno.test("inverseCholesky inverts the lower factor", async () => {
  assertClose(inverseCholesky([[4, 2], [2, 10]]), [[1 / 2, 0], [-1 / 6, 1 / 3]]);
  await forSeeds((random, size) => {
    const matrix = positiveDefinite(random, size);
    const inverse = inverseCholesky(matrix);
    assertClose(byTranspose(byTranspose(inverse, matrix), inverse), identity(size));
  });
});

Deno.test("inverseCholesky refuses a matrix that is indefinite, singular or NaN", () => {
  for (const matrix of [[[1, 2], [2, 1]], [[1, 1], [1, 1]], [[NaN]]]) {
    assertEquals(inverseCholesky(matrix), undefined);
  }
});

Deno.test("symmetricEigen gives orthonormal eigenvectors, and fromEigen undoes it", async () => {
  await forSeeds((random, size) => {
    const drawn = listOf(size, () => normals(random, size));
    const matrix = drawn.map((row, i) => row.map((entry, j) => entry + drawn[j][i]));
    const { values, vectors } = symmetricEigen(matrix);
    assertClose(byTranspose(vectors, vectors), identity(size));
    vectors.forEach((v, k) => assertClose(applied(matrix, v), v.map((x) => values[k] * x)));
    assertClose(fromEigen({ values, vectors }), matrix);
  }, { most: 10 });
});

Deno.test("symmetricEigen keeps a tiny value accurate beside a large one", () => {
  const { values } = symmetricEigen([[1, 1e-15], [1e-15, 4e-30]]);
  assertClose(Math.min(...values) / 3e-30, 1);
});
