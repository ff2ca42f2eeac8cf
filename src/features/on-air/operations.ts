import { repeat, waitFor } from "../../core/clock.js";
import { showDuration } from "../../core/display.js";
import { DeviceError, codeOf, required } from "../../core/errors.js";
import { quantity, section, wholeNumber } from "../../core/schema.js";
import type { ControllerBoard } from "../../devices/board/controller-board.js";
import { operation } from "../../station/operation.js";
import type { Parts } from "../../station/parts.js";
import { query } from "../../station/queries/query.js";
import { type AirReading, HEAD_FAULTS, overLimitWarning } from "./method/air-reading.js";
import { latestTransmissions } from "./records.js";
import { TRIPPED, TripKeeper } from "./trip-keeper.js";

/** Fast keying is never steady, so after so many readings the latest will do. */
const MOST_UNSTEADY_READINGS = 8;
/** A transmitter that ignores the inhibit shows itself within this. */
const TRIPPED_WAIT_MS = 1500;

/** No job, so that it is answered while a tune waits for the transmission to end. */
function boardOf({ devices }: Parts<"devices">, signal: AbortSignal): Promise<ControllerBoard> {
  return required(devices.board, "a [board] section with its port").get(signal);
}

export const onAirOperations = {
  air: operation(
    section({ waitS: quantity("duration", ["1 s", "1 day"]).default(15) }),
    async (station, { waitS }, { signal, progress, warn }) => {
      const { state, config } = station;
      required(config.sense_head, "a [sense_head] section");
      const board = await boardOf(station, signal);
      if (!board.status.rfAtHead && state.get("holds")!.length === 0)
        progress("Waiting for RF at the sense head");
      const reading = await nextReading(station, board, waitS, signal);
      if (reading.fault) throw new DeviceError(`head-${reading.fault}`, HEAD_FAULTS[reading.fault]);
      const [trip = null, { calibration, doubt }] = [state.get("trip"), state.get("senseHead")!];
      for (const warning of [doubt, overLimitWarning(reading)]) if (warning) warn(warning);
      station.holds.warnOfAll(warn);
      return { ...reading, isCalibrated: calibration !== null, trip };
    },
  ),

  /** Opens the board, after which the topics `air` and `trip` follow it. */
  "air.watch": operation(section({}), async (station, _, { signal }) => {
    required(station.config.sense_head, "a [sense_head] section");
    await boardOf(station, signal);
    station.devices.board!.keepOpen();
    return {};
  }),

  "air.reset": operation(section({}), async (station, _, call) => {
    await boardOf(station, call.signal);
    const wasTripped = await station.service(TripKeeper).reset(call);
    station.holds.warnOfAll(call.warn, TRIPPED);
    return { wasTripped, trip: station.state.get("trip") ?? null };
  }),

  "air.transmissions": query(
    section({ count: wholeNumber(1, 1000).default(20) }),
    ({ logbook }, { count }) => ({
      transmissions: latestTransmissions(logbook, count),
    }),
  ),
};

function nextReading(
  { state, clock }: Parts<"state" | "clock">,
  board: ControllerBoard,
  waitS: number,
  signal: AbortSignal,
): Promise<AirReading> {
  const failure = (): Error => {
    const [hold] = state.get("holds")!;
    const foreign = state.get("notices")!["foreign-rf"];
    const noRf = `The sense head saw no RF in ${showDuration(waitS)}. Send 2 W or more; if you did, check the head's cable.`;
    if (hold) return new DeviceError(codeOf(hold), hold.message);
    return foreign ? new DeviceError("foreign-rf", foreign) : new DeviceError("no-rf", noRf);
  };
  return waitFor(clock, { timeoutMs: 1000 * waitS, signal }, failure, (resolve, reject) => {
    let readings = 0;
    const stops = [
      board.lost.add(reject),
      repeat(
        clock,
        TRIPPED_WAIT_MS,
        () => state.get("holds")!.length > 0 && !board.status.rfAtHead && reject(failure()),
      ),
      state.changed.add(({ topic, data }) => {
        if (topic === "air" && data && (data.isSteady || ++readings >= MOST_UNSTEADY_READINGS)) resolve(data);
      }),
    ];
    return () => stops.forEach((stop) => stop());
  });
}
