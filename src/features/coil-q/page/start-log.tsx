import type { JSX } from "preact";
import { Button, Gate } from "../../../ui/page/button.js";
import { Card } from "../../../ui/page/card.js";
import { Select } from "../../../ui/page/choices.js";
import { Form, type FormField, type Typed } from "../../../ui/page/form.js";
import { useAction } from "../../../ui/page/link/use-action.js";
import { Messages, Note, toned } from "../../../ui/page/note.js";
import { useRemembered } from "../../../ui/page/use-remembered.js";
import { showMoment } from "../../../ui/page/words.js";
import type { QLogState } from "../log-run.js";
import { showOutages, showTally, showUnsaved } from "../log-wording.js";

const METERS = [
  ["station", "The station's Q meter"],
  ["shunt", "NanoVNA, shunt"],
  ["series", "NanoVNA, series"],
  ["reflection", "NanoVNA, reflection"],
  ["typed", "I read a meter and type"],
] as const;

function LastLog({ log }: { log: QLogState }): JSX.Element {
  const { run, messages } = useAction();
  const { coil, status, warnings } = log;
  const isPaused = status === "paused";
  // A paused log's reason is among the page's notices. Of the others, only those of a failed save still matter.
  const troubles = isPaused
    ? []
    : [showUnsaved(log), ...warnings.filter((text) => text.includes("Not saved"))];
  return (
    <>
      <Note tone={isPaused ? "warning" : "info"}>
        The log of {coil} {isPaused ? "is paused" : "ended"} after {showTally(log)}.{" "}
        {showOutages(log, showMoment).join(" ")}
      </Note>
      {isPaused && (
        <Gate>
          <div class="buttons">
            <Button onClick={() => run("q.logStart", { coil })}>Resume log</Button>
            <Button onClick={() => run("q.logStop", { coil })}>End log</Button>
          </div>
        </Gate>
      )}
      <Messages messages={[...toned("warning", troubles), ...messages]} />
    </>
  );
}

export function StartLog({ last, onStart }: { last?: QLogState; onStart: () => void }): JSX.Element {
  const [meter, setMeter] = useRemembered<(typeof METERS)[number][0]>("q meter", "station");
  const { run, messages } = useAction();
  const fields: FormField[] = [
    { name: "coil", label: "Coil", example: "bucket coil", initial: last?.coil, required: true },
    { name: "condition", label: "Condition", example: "dry", size: "half" },
    meter === "typed"
      ? { name: "inductanceH", label: "Inductance", example: "400 µH", size: "half" }
      : { name: "intervalS", label: "Read every", initial: "10 s", size: "half" },
    { name: "frequencyHz", label: "Frequency, if not the usual", example: "475.7 kHz" },
  ];
  if (meter !== "station" && meter !== "typed")
    fields.push({ name: "capacitorQ", label: "The capacitor's Q, if known", example: "2000" });
  const start = (typed: Typed): void => {
    onStart();
    void run("q.logStart", {
      ...typed,
      ...(meter === "typed" ? { typed: true } : meter !== "station" && { method: meter }),
    });
  };
  return (
    <Card title="Q log">
      {last && <LastLog log={last} />}
      <Select label="Meter" options={METERS} value={meter} onChange={setMeter} />
      <Form fields={fields} messages={messages} onSubmit={start}>
        <Button kind="primary">Start log</Button>
      </Form>
    </Card>
  );
}
