import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Button, Gate } from "../../../ui/page/button.js";
import { Card } from "../../../ui/page/card.js";
import { Facts } from "../../../ui/page/figures.js";
import { Form, type Typed } from "../../../ui/page/form.js";
import { useObstacles } from "../../../ui/page/link/obstacles.js";
import { useAction } from "../../../ui/page/link/use-action.js";
import { useTopic } from "../../../ui/page/link/use-station.js";
import { Messages } from "../../../ui/page/note.js";
import type { Scale } from "../method/solve-scale.js";
import { FIT_RESISTOR, REMOVE_RESISTOR, SELF_CAPACITANCE_NOTE, scaleFacts } from "../method/scale-wording.js";

/** Leads the owner through measuring the antenna with a known resistor. */
export function ScaleCard(): JSX.Element {
  const next = useTopic("scale")?.next;
  const isSimulated = Boolean(useTopic("setup")?.simulation);
  const why = useObstacles().measure;
  const { run, messages } = useAction();
  const [found, setFound] = useState<Scale>();
  const measure = async ({ resistorOhms }: Typed): Promise<void> => {
    if (isSimulated) await run("simulate", { action: "resistor-in", value: parseFloat(resistorOhms!) || 0 });
    setFound(await run("scale.measure", { resistorOhms: resistorOhms! }));
  };
  const leave = async (operation: "scale.end" | "scale.cancel"): Promise<void> => {
    if (isSimulated) await run("simulate", { action: "resistor-out" });
    await run(operation, {});
  };
  const cancel = <Button onClick={() => leave("scale.cancel")}>Cancel</Button>;
  return (
    <Card title="True ohms">
      {found && <Facts facts={scaleFacts(found)} />}
      {found && <p class="muted">{SELF_CAPACITANCE_NOTE}</p>}
      {next === "measure" ? (
        <>
          <p>{FIT_RESISTOR}.</p>
          <Form
            inline
            why={why}
            fields={[{ name: "resistorOhms", label: "The resistor", example: "22 ohm", required: true }]}
            messages={messages}
            onSubmit={measure}
          >
            <Button>Sweep with it</Button>
            {cancel}
          </Form>
        </>
      ) : (
        <>
          <p class={next ? undefined : "muted"}>
            {next
              ? `${REMOVE_RESISTOR}.`
              : "Sweeps show only ratios. A known resistor, of about the antenna's resistance and not wirewound, turns them into ohms, henries and watts."}
          </p>
          <Gate why={why}>
            <div class="buttons">
              <Button onClick={() => (next ? leave("scale.end") : run("scale.begin", {}))}>
                {next ? "It is out" : "Find the scale"}
              </Button>
              {next && cancel}
            </div>
          </Gate>
          <Messages messages={messages} />
        </>
      )}
    </Card>
  );
}
