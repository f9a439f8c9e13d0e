// BullMQ's msgpackr looks for an optional native addon, for which Deno would stop and ask for
// more permissions. This must run before BullMQ loads, so it is a module of its own.
Deno.env.set("MSGPACKR_NATIVE_ACCELERATION_DISABLED", "true");
