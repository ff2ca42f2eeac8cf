import type { Feature } from "../../station/feature.js";
import { AirMonitor } from "./air-monitor.js";
import { onAirChecks } from "./checks.js";
import { onAirOperations } from "./operations.js";
import { onAirSettings } from "./settings.js";
import { HeadStandIn } from "./stand-in.js";
import { Tracker } from "./tracker.js";
import { TRIPPED, TripKeeper } from "./trip-keeper.js";

export { type AirReading, blankReading } from "./method/air-reading.js";
export { Transmission } from "./method/transmission.js";
export { saveTransmission } from "./records.js";

export const feature = {
  operations: onAirOperations,
  settings: onAirSettings,
  holds: [TRIPPED],
  notices: { "foreign-rf": { level: "warning", mayPass: true } },
  checks: onAirChecks,
  attach: (station) =>
    void station.holds.clearers.set(TRIPPED, (call) => station.service(TripKeeper).reset(call)),
  async setUpBoard(station, board, signal) {
    if (station.config.sense_head) await station.service(AirMonitor).attach(board, signal);
    await station.service(TripKeeper).attach(board);
  },
  serve(station) {
    const { sense_head: head } = station.config;
    if (!head) return;
    const trips = station.service(TripKeeper);
    trips.serve();
    station.service(AirMonitor).ended.add((transmission) => trips.noteTransmission(transmission));
    station.service(HeadStandIn).start();
    if (head.tracks) station.service(Tracker).start();
  },
} satisfies Feature;
