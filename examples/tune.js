// Tunes the simulated station, makes it rain, and tunes again. Leave out `simulate` and the rain for a real one.
import { setTimeout } from "node:timers/promises";
import { openStation } from "variobench";

const station = await openStation({ simulate: true });
try {
  const dry = await station.call("tune", { frequencyHz: "475.7 kHz" });
  console.log(`Dry: ${dry.outcome}, SWR ${dry.swr.toFixed(2)} at ${dry.angleDeg.toFixed(1)}°`);

  await station.call("simulate", { action: "rain" });
  await setTimeout(1000);
  const wet = await station.call("tune", {});
  console.log(`Wet: ${wet.outcome}, SWR ${wet.swr.toFixed(2)} at ${wet.angleDeg.toFixed(1)}°`);
} finally {
  await station.close();
}
