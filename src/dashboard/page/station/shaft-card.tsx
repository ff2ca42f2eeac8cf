import type { JSX } from "preact";
import { showAngle } from "../../../formats/display.js";
import { useObstacles } from "../link/obstacles.js";
import { station } from "../link/station-link.js";
import { useAction } from "../link/use-action.js";
import { useTopic } from "../link/use-station.js";
import { Button, Gate } from "../ui/button.js";
import { Card, Disclosure, Empty } from "../ui/card.js";
import { Form } from "../ui/form.js";
import { Messages, Note } from "../ui/note.js";
import { ShaftDial } from "./shaft-dial.js";

const JOGS_DEG = [-5, -1, -0.2, 0.2, 1, 5];

export function ShaftCard(): JSX.Element {
  const shaft = useTopic("shaft");
  const obstacles = useObstacles();
  const { run, messages } = useAction();
  const look = useAction();
  if (!shaft) {
    return (
      <Card title="Shaft" class="shaft">
        <Empty>
          This station has no motor. <a href="#field">Live advice</a> helps you tune it by hand.
        </Empty>
      </Card>
    );
  }
  const jog = async (byDeg: number): Promise<void> => {
    // With no relay, the VNA may not be on the antenna.
    if ((await run("jog", { byDeg })) && station.state.setup?.hasRelay) await look.run("check", {});
  };
  return (
    <Card
      title="Shaft"
      class="shaft"
      aside={
        <span class="muted">
          {showAngle(shaft.minDeg)} to {showAngle(shaft.maxDeg)}
        </span>
      }
    >
      <ShaftDial {...shaft} />
      <Gate why={obstacles.move}>
        <div class="jogs" role="group" aria-label="Jog">
          {JOGS_DEG.map((byDeg) => (
            <Button
              label={`Jog ${byDeg > 0 ? "up" : "down"} ${showAngle(Math.abs(byDeg))}`}
              onClick={() => jog(byDeg)}
            >
              {byDeg > 0 ? "+" : "−"}
              {showAngle(Math.abs(byDeg))}
            </Button>
          ))}
        </div>
      </Gate>
      {shaft.angleDeg === null && (
        <Note tone="warning">The position is not known. Home the shaft, or enter its dial's reading.</Note>
      )}
      <Messages messages={[...messages, ...look.messages]} />
      <Disclosure title="Move, home and learn">
        <ShaftSetup />
      </Disclosure>
    </Card>
  );
}

function ShaftSetup(): JSX.Element {
  const { move: why, tune: whyNotLearn } = useObstacles();
  const [move, declare, other] = [useAction(), useAction(), useAction()];
  const learn = async (): Promise<void> => {
    const learned = await other.run("learn", {});
    if (learned)
      other.say({
        tone: "good",
        text: `Learned the curve, with ${showAngle(learned.backlashDeg)} of backlash.`,
      });
  };
  return (
    <>
      <Form
        inline
        fields={[{ name: "angleDeg", label: "Turn to an angle", example: "90", required: true }]}
        why={why}
        messages={move.messages}
        onSubmit={({ angleDeg }) => move.run("move", { angleDeg: angleDeg! })}
      >
        <Button>Move</Button>
      </Form>
      <Form
        inline
        fields={[
          { name: "atDeg", label: "With no home switch: the dial reads", example: "72", required: true },
        ]}
        why={why}
        messages={declare.messages}
        onSubmit={({ atDeg }) => declare.run("home", { atDeg })}
      >
        <Button>Set position</Button>
      </Form>
      <Gate why={why}>
        <div class="explained">
          <span class="muted">Find the home switch again.</span>
          <Button onClick={() => other.run("home", {})}>Home</Button>
        </div>
      </Gate>
      <Gate why={whyNotLearn}>
        <div class="explained">
          <span class="muted">Measure the variometer over its whole travel, for quicker tunes.</span>
          <Button onClick={learn}>Learn</Button>
        </div>
      </Gate>
      <Messages messages={other.messages} />
    </>
  );
}
