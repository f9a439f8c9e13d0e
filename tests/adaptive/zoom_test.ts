import { zoomedShape } from "../../lib/adaptive/zoom.ts";
import { assertEquals } from "../deps.ts";

const box = (low, high, integers = []) => ({ low, high, integers });
const SMALL = box([-5], [5]);

const zoomed = (leader, x) => zoomedShape({ leader, follower: SMALL }, { x, y: [1] })?.leader;

Deno.test("zoomedShape narrows each wide real range around the answer, within its bounds", () => {
  const wide = box([-1e6, 0, -5, -1e6], [1e6, 1e6, 5, 1e6], [3]);
  assertEquals(zoomed(wide, [3, 3, 3, 3]), box([-197, 0, -5, -1e6], [203, 103, 5, 1e6], [3]));
});

Deno.test("zoomedShape leaves room of several times the answer's own size", () => {
  assertEquals(zoomed(box([-1e6], [1e6]), [-500]), box([-5500], [4500]));
});

Deno.test("zoomedShape narrows the follower alone, and keeps the rest of the shape", () => {
  const shape = { leader: SMALL, follower: box([0], [1e4]), pessimistic: true };
  assertEquals(zoomedShape(shape, { x: [1], y: [1] }), { ...shape, follower: box([0], [11]) });
});

Deno.test("zoomedShape has nothing for a box that fits the answer, or for whole numbers", () => {
  assertEquals(zoomed(SMALL, [0]), undefined);
  assertEquals(zoomed(box([-1e6], [1e6]), [3e5]), undefined);
  assertEquals(zoomed(box([-1e6], [1e6], [0]), [0]), undefined);
});
