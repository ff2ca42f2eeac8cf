import { bandOf } from "../../rf/bands.js";
import type { Parts } from "../../station/parts.js";
import { latestCoilQ } from "../coil-q/index.js";
import { type LossBudget, lossBudgetFor, watchBand } from "../design/index.js";
import { isResistorIn } from "../matching/index.js";
import type { Reading } from "../matching/method/index.js";

declare module "../../station/state.js" {
  interface StationState {
    /** From the latest sweep that found the antenna in tune. Only with `[antenna]`, and null after a change of band or profile. */
    lossBudget: LossBudget | null;
  }
}

/** Shows the budget and its warning for as long as the station stays on that band and profile. */
class ShownBudget {
  readonly #station: Parts<"state" | "journal">;
  readonly close: () => void;

  constructor(station: Parts<"state" | "journal">) {
    this.#station = station;
    this.close = watchBand(station.state, () => this.show(null));
  }

  show(budget: LossBudget | null): void {
    this.#station.state.set("lossBudget", budget);
    this.#station.journal.notice("over-limit", budget?.overLimit ? budget.warnings.join(" ") : undefined);
  }
}

/** Shows where the power goes, and warns over the limit. The figures hold only for an antenna that is in tune. */
export function watchPower(
  station: Parts<"config" | "state" | "journal" | "target" | "service">,
  reading: Reading,
): LossBudget | null {
  const { config, journal, target } = station;
  const { frequencyHz, resistanceOhms, unloadedQ, basis } = reading;
  if (!config.antenna || isResistorIn(station)) return null;
  const coilQ = journal.recall((logbook) => latestCoilQ(logbook, config.antenna?.coilName, frequencyHz));
  const measured = {
    frequencyHz,
    feedpointOhms: resistanceOhms,
    basis: basis.resistanceOhms,
    unloadedQ,
    coilQ,
  };
  const budget = lossBudgetFor(config, measured, target.profile);
  if (!budget) return null;
  // The station may have changed band while this was measured.
  if (bandOf(frequencyHz) === bandOf(target.requireFrequencyHz())) station.service(ShownBudget).show(budget);
  return budget;
}
