import type { JSX } from "preact";
import { showFrequency, showInductance, showOhms, showPercent } from "../../../core/display.js";
import { Button, Gate } from "../../../ui/page/button.js";
import { Card } from "../../../ui/page/card.js";
import { Tiles } from "../../../ui/page/figures.js";
import { Form } from "../../../ui/page/form.js";
import { useAction } from "../../../ui/page/link/use-action.js";
import { useLinkStatus, useNow, useTopic } from "../../../ui/page/link/use-station.js";
import { Badge, type Message, Messages, toned } from "../../../ui/page/note.js";
import { showAge, showWhen, shown } from "../../../ui/page/words.js";
import { NOT_RUNNING } from "../log-records.js";
import type { QLogState } from "../log-run.js";
import { showOutages, showTally, showUnsaved } from "../log-wording.js";
import { showQ } from "../report/wording.js";
import { Peaking, TypedReading } from "./by-hand.js";

const CONDITIONS = ["dry", "damp", "wet", "frost"];
const LATE_MS = 30_000;

export function RunningLog({ log }: { log: QLogState }): JSX.Element {
  const { coil, condition, latest, intervalS, meterChoices, warnings } = log;
  const { run, messages } = useAction();
  const notices = Object.values(useTopic("notices") ?? {});
  const nowMs = useNow();
  const isLive = useLinkStatus() === "live";
  const ageMs = nowMs - (latest?.timeMs ?? NaN);
  const isLate = !meterChoices.typed && ageMs > 2000 * intervalS + LATE_MS;
  const gap = !latest?.gap?.startsWith(NOT_RUNNING) && latest?.gap;
  const doubts: (Message | false)[] = [
    !isLive && { tone: "stale", text: "Not known" },
    log.unsaved > 0 && { tone: "warning", text: "Not saving" },
    Boolean(gap) && { tone: "warning", text: "No reading" },
    isLate && { tone: "stale", text: "Late" },
  ];
  const badge = doubts.find((doubt) => doubt !== false) ?? { tone: "good", text: "Logging" };
  const mark = (text: string): Promise<unknown> => run("q.logMark", { condition: text });
  return (
    <Card title="Q log" class={isLate || !isLive ? "stale" : ""} aside={<Badge {...badge} />}>
      <div>
        <span class="muted">
          Q of {coil}
          {latest?.frequencyHz && ` at ${showFrequency(latest.frequencyHz)}`}
        </span>
        <strong class="huge reading">{shown(latest?.q, (q) => showQ(q, latest!.lowerBound))}</strong>
        <span class="muted">
          {latest?.q ? `Read ${showAge(ageMs)}. ` : ""}
          {showTally(log)}.
        </span>
      </div>
      <Tiles
        tiles={[
          ["Inductance", shown(latest?.inductanceH, showInductance)],
          ["Loss", shown(latest?.resistanceOhms, showOhms)],
          ["Wetness", shown(latest?.wetness, showPercent)],
        ]}
      />
      <Messages
        messages={[
          ...toned("fault", [gap]),
          ...toned("warning", [showUnsaved(log), ...warnings.filter((text) => !notices.includes(text))]),
          ...toned(
            "info",
            showOutages(log, (timeMs) => showWhen(timeMs, nowMs)),
          ),
        ]}
      />
      {meterChoices.typed ? (
        <TypedReading coil={coil} />
      ) : (
        latest?.meter.includes("4342A") && <Peaking coil={coil} />
      )}
      <Gate>
        <span class="label">Mark the coil's condition</span>
        <div class="buttons picks">
          {[...new Set([...CONDITIONS, ...(condition === null ? [] : [condition])])].map((text) => (
            <Button on={text === condition} onClick={() => mark(text)}>
              {text}
            </Button>
          ))}
        </div>
      </Gate>
      <Form
        inline
        empties
        fields={[
          { name: "condition", label: "Another condition", example: "under a tarpaulin", required: true },
        ]}
        messages={messages}
        onSubmit={(typed) => mark(typed.condition!)}
      >
        <Button>Mark</Button>
      </Form>
      <Gate>
        <Button onClick={() => run("q.logStop", {})}>End log</Button>
      </Gate>
    </Card>
  );
}
