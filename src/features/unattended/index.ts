import type { Feature } from "../../station/feature.js";
import { AntennaWatch } from "../tuning/index.js";
import { AutoRetune } from "./auto-retune.js";
import { unattendedChecks } from "./checks.js";
import { FrequencyFollower } from "./follow-frequency.js";
import { unattendedOperations } from "./operations.js";
import { autoSettings } from "./settings.js";
import { Trends } from "./trends.js";

export { AutoRetune } from "./auto-retune.js";

export const feature = {
  operations: unattendedOperations,
  settings: autoSettings,
  checks: unattendedChecks,
  notices: {
    "auto-held": { level: "info" },
    "auto-held-long": { level: "warning" },
    "check-failed": { mayPass: true },
    "check-warning": { level: "info" },
    "daily-cap": { level: "warning" },
    "new-loss": { level: "warning" },
    "no-resonance": { mayPass: true },
    "offset-doubtful": { level: "info" },
    "range-low": { level: "warning" },
  },
  attach(station) {
    station.service(AntennaWatch).trendsOf = (...measured) =>
      station.service(Trends).warningsFor(...measured);
  },
  async serve(station, { isDemo }) {
    await station.service(AutoRetune).start(!isDemo);
    station.service(FrequencyFollower).start();
  },
} satisfies Feature;
