export { showTap } from "./compare-taps.js";
export { type Measurement, NO_RESONANCE, type OnSweep, measureAntenna } from "./measure-antenna.js";
export {
  type Reading,
  type StationFacts,
  antennaReadingOf,
  logLcUncertainty,
  showInductanceShare,
} from "./reading.js";
export { OHMS_BASES } from "./scale-wording.js";
