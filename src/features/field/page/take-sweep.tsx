import type { JSX } from "preact";
import { Button } from "../../../ui/page/button.js";
import { Card } from "../../../ui/page/card.js";
import { Form, type Typed } from "../../../ui/page/form.js";
import { useObstacles } from "../../../ui/page/link/obstacles.js";
import { useAction } from "../../../ui/page/link/use-action.js";
import type { CalibrationChoice } from "../../sweep/page/index.js";

export interface Measuring {
  record: string | undefined;
  calibration: CalibrationChoice;
}

const FIELDS = [
  { name: "label", label: "Label", example: "16 radials", required: true, size: "half" },
  { name: "notes", label: "Remark", example: "on wet grass", size: "half" },
] as const;

export function TakeSweep({ record, calibration }: Measuring): JSX.Element {
  const { run, say, busy, messages } = useAction();
  // The sweep ends live advice, so that is no obstacle.
  const obstacle = useObstacles("live advice").measure;
  const sweep = async ({ label, notes }: Typed): Promise<unknown> => {
    const result = await run("field.sweep", { record: record!, label: label!, notes, calibration });
    const taken = result?.sweeps.find(({ number }) => number === result.number);
    if (taken) say({ tone: "good", text: `Saved "${taken.label}": ${taken.findings.advice}.` });
    return taken;
  };
  return (
    <Card title="Labelled sweep">
      <Form
        empties
        fields={FIELDS}
        why={record === undefined ? "Open a record first." : (obstacle ?? (busy && "Busy: sweeping."))}
        messages={messages}
        onSubmit={sweep}
      >
        <Button kind="primary">Take sweep</Button>
      </Form>
    </Card>
  );
}
