// What the queue relies on, from the source of BullMQ 6.7.12. Check it when raising the version.
// - A timer renews locks (lock-manager.js). Synchronous work would starve it, so jobs run on threads.
// - A living worker requeues active jobs that have no lock (moveStalledJobsToWait). Such stalls count
//   against maxStalledCount and not against attempts, so an exception is not retried.
// - Only a lock's holder can finish a job (moveToFinished), so a worker that wakes late is harmless.
// - A job whose id exists is not added again (addStandardJob), so a restarted coordinator finds its own.
// - Events can be trimmed or lost (queue-events.js), so the coordinator also looks up its jobs.
// - Concurrency is for each queue (worker.js): with several modules, jobs can outnumber threads.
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
