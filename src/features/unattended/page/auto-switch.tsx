import type { JSX } from "preact";
import { Button, Gate } from "../../../ui/page/button.js";
import { useAction } from "../../../ui/page/link/use-action.js";
import { useNow, useTopic } from "../../../ui/page/link/use-station.js";
import { Messages } from "../../../ui/page/note.js";
import { showSpan } from "../../../ui/page/words.js";
import type { AutoStatus } from "../auto-retune.js";

export function AutoSwitch(): JSX.Element {
  const auto = useTopic("auto");
  const nowMs = useNow();
  const { run, messages } = useAction();
  const enabled = auto?.enabled ?? false;
  const why = auto ? (auto.unavailable ?? false) : 'It runs only under "variobench serve".';
  return (
    <>
      <Gate why={why}>
        <div class="explained">
          <div>
            <strong>Auto-retune</strong>
            <span class="muted">{auto && !why && progressOf(auto, nowMs)}</span>
          </div>
          <Button
            kind="switch"
            label="Auto-retune"
            on={enabled}
            onClick={() => run("auto.set", { enabled: !enabled })}
          >
            {enabled ? "On" : "Off"}
          </Button>
        </div>
      </Gate>
      <Messages messages={messages} />
    </>
  );
}

function progressOf(
  { enabled, offBecause, nextCheckMs, moves, movesPerDay }: AutoStatus,
  nowMs: number,
): string {
  if (!enabled) return offBecause ?? "The shaft turns only when you ask.";
  const next = nextCheckMs === null ? "Checking now" : `Next check in ${showSpan(nextCheckMs - nowMs)}`;
  return `${next}. ${moves} of ${movesPerDay} daily moves used.`;
}
