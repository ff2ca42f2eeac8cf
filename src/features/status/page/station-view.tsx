import type { JSX } from "preact";
import { ScaleCard, TapsCard } from "../../matching/page/index.js";
import { ShaftCard, TuneCard } from "../../tuning/page/index.js";
import { AutoSwitch } from "../../unattended/page/index.js";
import { AntennaCard } from "./antenna-card.js";
import { BudgetCard } from "./budget-card.js";
import { EventsCard } from "./events-card.js";
import { HealthCard } from "./health-card.js";
import { HoldsCard } from "./holds-card.js";
import { LatestSweep } from "./latest-sweep.js";

export function StationView(): JSX.Element {
  return (
    <>
      <HoldsCard />
      <div class="station">
        <TuneCard>
          <AutoSwitch />
        </TuneCard>
        <AntennaCard />
        <ShaftCard />
        <LatestSweep />
        <TapsCard />
        <BudgetCard />
        <div class="stack aside">
          <ScaleCard />
          <EventsCard />
        </div>
        <HealthCard />
      </div>
    </>
  );
}
