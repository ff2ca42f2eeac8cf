import type { JSX } from "preact";
import { showFrequency, showOhms, showSwr } from "../../../core/display.js";
import { Card } from "../../../ui/page/card.js";
import { Tiles } from "../../../ui/page/figures.js";
import { useSeen } from "../../../ui/page/link/use-station.js";
import { showAge, showOffset, shown } from "../../../ui/page/words.js";
import { OHMS_BASES } from "../../matching/page/index.js";
import { LastTune } from "../../tuning/page/index.js";

/** What the latest sweep shows behind the SWR. */
export function AntennaCard(): JSX.Element {
  const seen = useSeen();
  const match = seen.state.match?.swept;
  const { frequencyHz, resonanceHz } = match ?? {};
  const basis = match?.basis?.resistanceOhms;
  const ohmsRemark = basis ? OHMS_BASES[basis] : match ? "needs the scale" : "at the feedpoint";
  const age = match && `Swept ${showAge(seen.nowMs - match.timeMs)}`;
  return (
    <Card
      title="Antenna"
      class={match?.stale || !seen.isLive ? "match stale" : "match"}
      aside={<span class="muted">{age}</span>}
    >
      <Tiles
        tiles={[
          ["Resistance", shown(match?.resistanceOhms, showOhms), ohmsRemark],
          ["Reactance", shown(match?.reactanceOhms, showOhms), ohmsRemark],
          [
            "Resonance offset",
            shown(resonanceHz && frequencyHz && resonanceHz - frequencyHz, showOffset),
            resonanceHz === undefined ? "" : `at ${showFrequency(resonanceHz)}`,
          ],
          ["Best SWR", shown(match?.bestSwr, showSwr), "at resonance"],
        ]}
      />
      {match?.matchAdvice && <p class="muted">To finish the match, use {match.matchAdvice}.</p>}
      <LastTune />
    </Card>
  );
}
