import type { Feature } from "../../station/feature.js";
import { feedInUse } from "./feed-in-use.js";
import { anchorOf } from "./scale/anchor.js";
import { scaleOperations } from "./scale/operations.js";
import { RESISTOR_IN, endScale, resumeScale } from "./scale/resistor.js";
import { matchingSettings } from "./settings.js";
import { tapChecks } from "./taps/checks.js";
import { TapMemory } from "./taps/memory.js";
import { tapOperations } from "./taps/operations.js";

export { antennaVna } from "./antenna-vna.js";
export { feedInUse };
export { anchorOf } from "./scale/anchor.js";
export { isResistorIn } from "./scale/resistor.js";
export { TapChooser } from "./taps/choose.js";
export { TapMemory } from "./taps/memory.js";
export { isOwnAntenna, recogniseTap } from "./taps/recognise.js";
export { TapRelays } from "./taps/relays.js";

export const feature = {
  operations: { ...scaleOperations, ...tapOperations },
  settings: matchingSettings,
  holds: [RESISTOR_IN],
  notices: { "tap-advice": { level: "warning" }, [RESISTOR_IN.code]: { mayPass: true } },
  checks: tapChecks,
  feedInUse,
  attach: (station) => void station.holds.clearers.set(RESISTOR_IN, ({ warn }) => endScale(station, warn)),
  async serve(station) {
    if (station.config.taps)
      await station.service(TapMemory).load((message) => station.journal.event("warning", "tap", message));
    await anchorOf(station);
    await resumeScale(station);
  },
} satisfies Feature;
