import type { JSX } from "preact";
import { Button, Gate } from "../../../ui/page/button.js";
import { Card } from "../../../ui/page/card.js";
import { useAction } from "../../../ui/page/link/use-action.js";
import { useTopic } from "../../../ui/page/link/use-station.js";
import { Messages } from "../../../ui/page/note.js";

/** The way to clear each hold. Its whole message is among the page's notices. */
export function HoldsCard(): JSX.Element | null {
  const holds = useTopic("holds") ?? [];
  const { run, messages } = useAction();
  if (holds.length === 0) return null;
  const clear = (code: string, reason: string): unknown =>
    confirm(`${reason} Have you seen that this is mended? RF will be allowed again.`) &&
    run("hold.clear", { code });
  return (
    <Card title="RF is forbidden" class="holds">
      {holds.map(({ code, reason }) => (
        <Gate key={code}>
          <div class="explained">
            <strong>{reason}</strong>
            <Button onClick={() => clear(code, reason)}>Clear</Button>
          </div>
        </Gate>
      ))}
      <Messages messages={messages} />
    </Card>
  );
}
