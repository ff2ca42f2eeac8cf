// The board keeps its tap and its sense head's limits until it is told to forget them. A station file that
// lacks them proves nothing: it may be one for the bench, or for another antenna.
import { required } from "../../core/errors.js";
import { section } from "../../core/schema.js";
import type { ControllerBoard } from "../../devices/board/controller-board.js";
import { forgetTaps } from "../../devices/board/taps.js";
import { warning } from "../../devices/finding.js";
import { forgetSenseHead } from "../../devices/sensors/sense-head/sense-head.js";
import type { StationConfig } from "../../station/file/schema.js";
import { operation } from "../../station/operation.js";
import type { Parts } from "../../station/parts.js";
import type { PlannedCheck } from "../../station/planned-check.js";

const NOTICE = "board-guards";

type Guard = "sense head" | "taps";

function guardsNotInFile({ sense_head, taps }: StationConfig, { status }: ControllerBoard): Guard[] {
  return [
    ...(status.hasHead && !sense_head ? (["sense head"] as const) : []),
    ...(status.tap !== undefined && taps?.switching !== "relay" ? (["taps"] as const) : []),
  ];
}

export function showGuardsNotInFile(
  { config, journal }: Parts<"config" | "journal">,
  board: ControllerBoard,
): void {
  const guards = guardsNotInFile(config, board).join(" and ");
  const advice = 'If you have removed that from the station, run "variobench forget".';
  journal.showNotice(
    NOTICE,
    guards ? `The board goes on working its ${guards}, which this station file lacks. ${advice}` : undefined,
  );
}

export function guardChecks({ state }: Parts<"state">): PlannedCheck[] {
  const notice = state.get("notices")![NOTICE];
  return notice ? [{ id: "guards", name: "Board's memory", look: () => warning(notice) }] : [];
}

export const forgetOperation = operation(section({}), (station, _, call) => {
  required(station.config.board, "a [board] section with its port");
  return station.runJob("forget", call, async (job) => {
    const board = await job.board();
    const forgotten = guardsNotInFile(station.config, board);
    if (forgotten.includes("taps")) {
      // The relays fall to the first tap, which no RF may meet.
      await job.reserve(0);
      await forgetTaps(board, job.signal);
    }
    if (forgotten.includes("sense head")) await forgetSenseHead(board, job.signal);
    showGuardsNotInFile(station, board);
    return { forgotten };
  });
});
