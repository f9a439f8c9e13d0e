// A store that trades for 24 hours in a market of six buses. The best profit is 4,211.8.
import { storageBidding } from "../pricing/storage.ts";
import market from "./storage.json" with { type: "json" };

export default storageBidding(market);
