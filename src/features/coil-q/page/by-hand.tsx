import type { JSX } from "preact";
import { Button, Gate } from "../../../ui/page/button.js";
import { Tiles } from "../../../ui/page/figures.js";
import { Form } from "../../../ui/page/form.js";
import { useAction } from "../../../ui/page/link/use-action.js";
import { useTopic } from "../../../ui/page/link/use-station.js";
import { Messages } from "../../../ui/page/note.js";
import { shown } from "../../../ui/page/words.js";
import { showQ } from "../report/wording.js";

export function TypedReading({ coil }: { coil: string }): JSX.Element {
  const { run, messages } = useAction();
  return (
    <Form
      inline
      empties
      fields={[{ name: "q", label: "Q on the meter", example: "420", required: true }]}
      messages={messages}
      onSubmit={({ q }) => run("q.measure", { coil, q })}
    >
      <Button kind="primary">Add reading</Button>
    </Form>
  );
}

/** A hand-tuned meter reads true only on its peak, which is held while someone turns the dial through it. */
export function Peaking({ coil }: { coil: string }): JSX.Element {
  const peak = useTopic("qPeak");
  const { run, messages } = useAction();
  return (
    <>
      {peak && (
        <Tiles
          tiles={[
            ["Needle", shown(peak.q, showQ)],
            ["Peak", shown(peak.peakQ, showQ), peak.passed ? "passed" : "turn the dial through it"],
          ]}
        />
      )}
      <Gate>
        <Button onClick={() => (peak ? run("q.peakDone", {}) : run("q.measure", { coil, peak: true }))}>
          {peak ? "Keep the peak" : "Peak the meter by hand"}
        </Button>
      </Gate>
      <Messages messages={messages} />
    </>
  );
}
