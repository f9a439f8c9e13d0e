import "./no_native_addon.ts";

export {
  type Job as QueueJob,
  Queue,
  QueueEvents,
  UnrecoverableError,
  WaitingError,
  Worker,
} from "npm:bullmq@6.7.12";
export { Redis, type RedisOptions } from "npm:ioredis@6.2.0";
