export { locationFromEnvironment, openStore } from "./database/open.ts";
export { type ExecutorName, executorNamed } from "./executors/by-name.ts";
export type { ReportFile } from "./http/files.ts";
export { createLog } from "./log.ts";
export { type Server, startServer } from "./server.ts";
export { allowNetworks } from "./services/webhooks.ts";
export { createHospital, ensureLocalHospital, findHospital, hasHospitals } from "./store/hospitals.ts";
export { createOperatorKey } from "./store/keys.ts";
