import { bandOf } from "../rf/bands.js";
import { QLog } from "./coil-q/log.js";
import type { Station } from "./station.js";
import { AutoRetune } from "./tuning/auto-retune.js";

/** Makes a station look after itself: devices held open, the interlock listening, the frequency followed, auto-retune. */
export async function runUnattended(station: Station, { autoByDefault = true } = {}): Promise<void> {
  station.journal.showEarlierEvents();
  await station.service(AutoRetune).start(autoByDefault);
  station.devices.keepOpen();
  station.interlock.start();
  station.service(QLog).serve();
  followFrequency(station);
}

function followFrequency(station: Station): void {
  const { config, interlock, target } = station;
  const { follow, rigOffsetHz } = config.auto;
  if (!follow) return;
  let followedHz: number | undefined;
  interlock.changed.add(() => {
    const report = interlock.reportOf(follow);
    const offsetHz = follow === "rigctld" ? rigOffsetHz : report?.offsetHz;
    if (report?.dialHz === undefined || offsetHz === undefined) return;
    const frequencyHz = report.dialHz + offsetHz;
    // The same radio may spend part of its day on HF, which is no business of this antenna's.
    if (frequencyHz === followedHz || !bandOf(frequencyHz) || !target.profileFor(frequencyHz)) return;
    followedHz = frequencyHz;
    target.set({ frequencyHz });
  });
}
