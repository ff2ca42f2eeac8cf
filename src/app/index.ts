// The public library. Whatever is exported here keeps working in every later release.

export { DeviceError, InputError, VariobenchError } from "./public-errors.js";

// A station: every command that touches a device is an operation on it.
export { type OpenStationOptions, connectToStation, openStation } from "./library.js";
export type { StationClient } from "../station/client.js";
export type { OperationName, ParamsOf, ResultOf } from "./operation-types.js";
export type { StationState } from "../station/state.js";
export type { ClientMessage, ServerMessage } from "../station/protocol.js";

// Sweeps and files.
export { type QuantityKind, parseQuantity } from "../core/quantity.js";
export { parseSaverCal } from "../formats/saver-cal.js";
export { formatSweepCsv } from "../formats/sweep-csv.js";
export { readSweepFile } from "../formats/sweep-file.js";
export { parseTouchstone } from "../formats/touchstone/read.js";
export { formatTouchstone } from "../formats/touchstone/write.js";
export { type CalibrationStandards, applyCalibration, solveCalibration } from "../rf/calibration.js";
export type { Complex } from "../rf/complex.js";
export { type Feed, feedpointImpedance } from "../rf/deembed.js";
export { impedanceOf, swrOf } from "../rf/reflection.js";
export { type SweepReport, describeSweep } from "../rf/sweep-report.js";
export type { Sweep, SweepPoint } from "../rf/sweep.js";

// Coil Q.
export { selfCapacitance } from "../features/coil-q/method/self-capacitance.js";
export { type QAnalysis, analyzeQ } from "../devices/meters/vna/analyze-q.js";

// Models.
export { solveArrangement } from "../features/design/nec2c/solve-arrangement.js";
export { solveDeck } from "../features/design/nec2c/solve-deck.js";
export { estimateAntenna } from "../models/antenna/closed-form.js";
export type { WireAntenna } from "../models/antenna/geometry.js";
export { loadAntenna } from "../models/antenna/loading.js";
export { estimateCoil } from "../models/coil/coil.js";
export { designCoil, tapTable } from "../models/coil/design.js";
export type { Winding } from "../models/coil/winding.js";
export { rfOhmsPerM, skinDepthM } from "../models/conductor.js";
export { estimateGroundLoss, rankRadials } from "../models/ground/radials.js";
export { SOILS, type Soil, estimateSoil } from "../models/ground/soil.js";
export { checkLimit } from "../models/limits.js";
export { estimatePower } from "../models/power.js";
export { type Variometer, estimateVariometer, rotorTurnsFor } from "../models/variometer.js";
