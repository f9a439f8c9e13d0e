// The figures of bidding.ts, apart from its solver. Power is in MW, and prices are for a MWh.

export const BUSES = ["coast", "hills", "city"];
export const LOADS = [0, 60, 240];

/** All have the same reactance. A flow counts from `from` to `to`. */
export const LINES = [
  { from: "coast", to: "hills", limit: 200 },
  { from: "hills", to: "city", limit: 200 },
  { from: "coast", to: "city", limit: 110 },
];

/** The company's plants, for which it may bid up to the cap. */
export const OWN = [
  { name: "coal", bus: "coast", capacity: 200, cost: 15 },
  { name: "turbine", bus: "city", capacity: 50, cost: 40 },
];
export const BID_CAP = 100;

/** The others bid their costs. */
export const RIVALS = [
  { name: "wind", bus: "coast", capacity: 60, cost: 5 },
  { name: "imports", bus: "coast", capacity: 150, cost: 32 },
  { name: "gas", bus: "hills", capacity: 150, cost: 45 },
  { name: "oil", bus: "city", capacity: 100, cost: 80 },
];
