import { HOUR_MS } from "../../core/durations.js";
import { radiationOhmsAt, stationPowerAt } from "../../features/design/index.js";
import { Transmission, blankReading, saveTransmission } from "../../features/on-air/index.js";
import { estimatePower } from "../../models/power.js";
import { magnitude } from "../../rf/complex.js";
import { impedanceOf, swrOf } from "../../rf/reflection.js";
import type { World } from "../../simulator/world.js";
import type { Logbook } from "../../storage/logbook/logbook.js";
import { driftOfShower, tunedDeg } from "./replay.js";

const USUAL_POWER_W = 50;
const READINGS = 60;
/** A beacon's evening: two of WSPR, then FST4W-900 as drizzle sets in. `wetness` is reached at the end. */
const EVENING = [
  { hoursAgo: 3, durationS: 110.6, wetness: 0 },
  { hoursAgo: 2.5, durationS: 110.6, wetness: 0.02 },
  { hoursAgo: 2, durationS: 887.5, wetness: 0.25 },
];

/** What a perfect sense head would have seen of the simulated antenna. */
export function fillTransmissions(logbook: Logbook, world: World): void {
  const { config, circuit, clock } = world;
  if (!config.sense_head || logbook.all("SELECT 1 FROM transmissions LIMIT 1").length > 0) return;
  const frequencyHz = circuit.parts.designHz;
  const forwardW = stationPowerAt(config, frequencyHz)?.powerW ?? USUAL_POWER_W;
  const radiationOhms = radiationOhmsAt(config, frequencyHz);
  const angleDeg = tunedDeg(world, driftOfShower(0));
  for (const { hoursAgo, durationS, wetness } of EVENING) {
    const transmission = new Transmission(clock.nowMs() - hoursAgo * HOUR_MS, 0, frequencyHz);
    for (let index = 0; index <= READINGS; index++) {
      const atMs = (1000 * durationS * index) / READINGS;
      const drift = driftOfShower((wetness * index) / READINGS);
      const s11 = circuit.s11(frequencyHz, angleDeg, drift);
      const powerW = forwardW * (1 - magnitude(s11) ** 2);
      const totalOhms = circuit.feedpointOhms(frequencyHz, angleDeg, drift).re;
      const eirpW = radiationOhms
        ? estimatePower({ powerW, totalOhms, radiationOhms: Math.min(radiationOhms, totalOhms) }).eirpW
        : null;
      const figures = { forwardW, powerW, eirpW, swr: swrOf(s11), z: impedanceOf(s11, 50) };
      transmission.add({ ...blankReading(transmission.timeMs + atMs), ...figures }, atMs);
    }
    saveTransmission(logbook, transmission.summary);
  }
}
