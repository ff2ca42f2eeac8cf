import type { JSX } from "preact";
import { showFrequency, showOhms, showSwr } from "../../../core/display.js";
import { Button, Gate } from "../../../ui/page/button.js";
import { Card, Empty } from "../../../ui/page/card.js";
import { Tiles } from "../../../ui/page/figures.js";
import { useObstacles } from "../../../ui/page/link/obstacles.js";
import { useAction } from "../../../ui/page/link/use-action.js";
import { useLinkStatus, useNow, useTopic } from "../../../ui/page/link/use-station.js";
import { Badge, Messages, toned } from "../../../ui/page/note.js";
import { showAge, showOffset, shown } from "../../../ui/page/words.js";
import type { Measuring } from "./take-sweep.js";

const STALE_MS = 10_000;
const MAY_TURN =
  "Auto-retune is on, and may turn the shaft. Starting the advice switches it off: do that before you touch the coil.";

/** Says how much inductance to add or remove, while someone turns the variometer or moves a tap. */
export function LiveCard({ record, calibration }: Measuring): JSX.Element {
  const { running = false, reading } = useTopic("fieldLive") ?? {};
  const isAuto = useTopic("auto")?.enabled;
  const obstacle = useObstacles().measure;
  const { run, messages } = useAction();
  const ageMs = useNow() - (reading?.timeMs ?? 0);
  const isFresh = useLinkStatus() === "live" && running && Math.abs(ageMs) < STALE_MS;
  const [advice, ...more] = reading?.advice.split(". ") ?? [];
  return (
    <Card
      title="Live advice"
      class={isFresh ? "live" : "live stale"}
      aside={
        isFresh ? (
          <Badge tone="good" text="Live" />
        ) : (
          reading && <Badge tone="stale" text={`${running ? "Last read" : "Ended"} ${showAge(ageMs)}`} />
        )
      }
    >
      {reading ? (
        <>
          <div class="aimed">
            <span class="muted">
              For {showFrequency(reading.frequencyHz)}
              {reading.record && `, in ${reading.record}`}
            </span>
            <strong class="advice reading">{advice}</strong>
          </div>
          <Tiles
            tiles={[
              ["SWR", shown(reading.swr, showSwr)],
              [
                "Offset",
                shown(reading.resonanceHz, (resonanceHz) => showOffset(resonanceHz - reading.frequencyHz)),
              ],
              ["R", shown(reading.resistanceOhms, showOhms)],
              ["X", shown(reading.reactanceOhms, showOhms)],
            ]}
          />
          {[...more, reading.caveat].map((text) => text && <p class="muted">{text}</p>)}
        </>
      ) : (
        <Empty>
          It sweeps again and again, and says how much inductance to add or remove while you turn the
          variometer or move a tap by hand. Keep the transmitter off.
        </Empty>
      )}
      <Gate why={!running && obstacle}>
        <Button
          onClick={() => (running ? run("field.endLive", {}) : run("field.live", { record, calibration }))}
        >
          {running ? "End live advice" : "Start live advice"}
        </Button>
      </Gate>
      <Messages messages={[...toned("warning", [isAuto && MAY_TURN]), ...messages]} />
    </Card>
  );
}
