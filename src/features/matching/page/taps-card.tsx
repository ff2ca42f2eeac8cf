import type { JSX } from "preact";
import { showOhms } from "../../../core/display.js";
import { Button, Gate } from "../../../ui/page/button.js";
import { Card } from "../../../ui/page/card.js";
import { Tiles } from "../../../ui/page/figures.js";
import { useObstacles } from "../../../ui/page/link/obstacles.js";
import { useAction } from "../../../ui/page/link/use-action.js";
import { useTopic } from "../../../ui/page/link/use-station.js";
import { Messages } from "../../../ui/page/note.js";
import { showMeasured } from "../taps/wording.js";

export function TapsCard(): JSX.Element | null {
  const status = useTopic("taps");
  const why = useObstacles().measure;
  const { run, messages } = useAction();
  if (!status) return null;
  const { taps, tapOhms, advisedTapOhms, switching } = status;
  const name = (ohms: number): string => showOhms(ohms, "computed");
  const role = (ohms: number): string =>
    ohms === tapOhms ? "In use" : ohms === advisedTapOhms ? "Would match better" : "Tap";
  const inOrder = taps.toSorted((a, b) => a.ohms - b.ohms);
  return (
    <Card title="Transformer taps" class="wide">
      <Tiles tiles={inOrder.map((tap) => [role(tap.ohms), name(tap.ohms), showMeasured(tap)])} />
      <Gate why={switching === "relay" ? why : undefined}>
        <div class="buttons">
          {inOrder
            .filter(({ ohms }) => ohms !== tapOhms)
            .map(({ ohms }) => (
              <Button key={ohms} onClick={() => run("tap", { tapOhms: ohms })}>
                {switching === "relay" ? "Switch to" : "It is on"} {name(ohms)}
              </Button>
            ))}
        </div>
      </Gate>
      <Messages messages={messages} />
    </Card>
  );
}
