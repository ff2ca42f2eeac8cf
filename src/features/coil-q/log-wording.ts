// What the page and the terminal both say of a log.
import { counted } from "../../ui/page/words.js";
import type { QLogState } from "./log-run.js";

export function showTally({ readings, gaps }: QLogState): string {
  return counted(readings, "reading") + (gaps > 0 ? ` and ${counted(gaps, "gap")}` : "");
}

export function showOutages({ outages = [] }: QLogState, showTime: (timeMs: number) => string): string[] {
  return outages.map(({ timeMs, gap }) => `${gap.replace(/\.$/, "")}, from ${showTime(timeMs)}.`);
}

export function showUnsaved({ unsaved, status }: QLogState): string | undefined {
  if (unsaved === 0) return undefined;
  const [is, it] = unsaved === 1 ? ["is", "it"] : ["are", "them"];
  return status === "running"
    ? `${unsaved} more ${is} not saved yet. The log keeps ${it} until the logbook can take ${it}.`
    : `${unsaved} more could not be saved, and ${is} lost: the warnings say why.`;
}
