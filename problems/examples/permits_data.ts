// The figures of permits.ts, apart from its solver.

/** For a tonne of each product: the plant's profit, and the wages that the town gains. */
export const PRODUCTS = ["steel", "paper", "glass"];
export const PROFIT = [9, 6, 8];
export const WAGES = [7, 6, 14];

/** What a tonne of each product uses of carbon, water and machine hours. */
export const USE = [[3, 1, 2], [1, 3, 2], [2, 1, 3]];
export const MACHINE_HOURS = 90;

/** What the town loses for each unit of carbon and of water that it permits. */
export const DAMAGE = [1, 1.5];
export const MAX_PERMITS = 120;
