import type { JSX } from "preact";
import { showInductance, showOhms, showPercent } from "../../../core/display.js";
import { Button, Gate } from "../../../ui/page/button.js";
import { Card } from "../../../ui/page/card.js";
import { Tiles } from "../../../ui/page/figures.js";
import { Form } from "../../../ui/page/form.js";
import { useAction } from "../../../ui/page/link/use-action.js";
import { useNow } from "../../../ui/page/link/use-station.js";
import { Badge, Messages, toned } from "../../../ui/page/note.js";
import { counted, showAge, shown } from "../../../ui/page/words.js";
import type { QLogState } from "../log-run.js";
import { showQ } from "../report/wording.js";
import { Peaking, TypedReading } from "./by-hand.js";

const CONDITIONS = ["dry", "damp", "wet", "frost"];
const LATE_MS = 30_000;

export function RunningLog({ log }: { log: QLogState }): JSX.Element {
  const { coil, condition, latest, readings, gaps, intervalS, meterChoices, warnings } = log;
  const { run, messages } = useAction();
  const ageMs = useNow() - (latest?.timeMs ?? NaN);
  const isLate = !meterChoices.typed && ageMs > 2000 * intervalS + LATE_MS;
  const mark = (text: string): Promise<unknown> => run("q.logMark", { condition: text });
  return (
    <Card title="Q log" class={isLate ? "stale" : ""} aside={<Badge tone="good" text="Logging" />}>
      <div>
        <span class="muted">Q of {coil}</span>
        <strong class="huge reading">{shown(latest?.q, (q) => showQ(q, latest!.lowerBound))}</strong>
        <span class="muted">
          {latest ? `Read ${showAge(ageMs)}. ` : ""}
          {counted(readings, "reading")}
          {gaps > 0 && `, ${counted(gaps, "gap")}`}.
        </span>
      </div>
      <Tiles
        tiles={[
          ["Inductance", shown(latest?.inductanceH, showInductance)],
          ["Loss", shown(latest?.resistanceOhms, showOhms)],
          ["Wetness", shown(latest?.wetness, showPercent)],
        ]}
      />
      <Messages messages={[...toned("fault", [latest?.gap]), ...toned("warning", warnings)]} />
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
