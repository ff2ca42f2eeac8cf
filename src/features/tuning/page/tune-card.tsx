import type { ComponentChildren, JSX } from "preact";
import { showSi } from "../../../core/display.js";
import { Button, Gate } from "../../../ui/page/button.js";
import { Card } from "../../../ui/page/card.js";
import { Segments, named } from "../../../ui/page/choices.js";
import { Form } from "../../../ui/page/form.js";
import { useObstacles } from "../../../ui/page/link/obstacles.js";
import { useAction } from "../../../ui/page/link/use-action.js";
import { useTopic } from "../../../ui/page/link/use-station.js";
import { Messages } from "../../../ui/page/note.js";

export function TuneCard({ children }: { children: ComponentChildren }): JSX.Element {
  const obstacles = useObstacles();
  const hasFrequency = Boolean(useTopic("target")?.frequencyHz);
  const interlock = useTopic("interlock");
  const job = useTopic("job");
  const setup = useTopic("setup");
  const { run, messages } = useAction();
  const canTune = setup?.hasDrive;
  const why = (canTune ? obstacles.tune : obstacles.measure) ?? (!hasFrequency && "Set a frequency first.");
  return (
    <Card title="Tuning" class="tuning">
      <Gate why={why}>
        <div class="buttons main">
          {canTune && (
            <Button kind="primary" onClick={() => run("tune", {})}>
              Tune
            </Button>
          )}
          <Button kind={canTune ? undefined : "primary"} onClick={() => run("check", {})}>
            Measure
          </Button>
        </div>
      </Gate>
      {canTune && setup.hasRelay && interlock?.transmitting && !job && (
        <Gate>
          <Button onClick={() => run("tune", { wait: true })}>Tune when the transmitter stops</Button>
        </Gate>
      )}
      <Messages messages={messages} />
      <FrequencyAndProfile />
      {children}
    </Card>
  );
}

function FrequencyAndProfile(): JSX.Element {
  const { frequencyHz, profile, profiles = [] } = useTopic("target") ?? {};
  const { run, messages } = useAction();
  const initial = frequencyHz ? showSi(frequencyHz, "Hz", 9) : "";
  return (
    <>
      <Form
        inline
        fields={[
          {
            name: "frequencyHz",
            label: "Operating frequency",
            example: "475.7 kHz",
            initial,
            required: true,
          },
        ]}
        messages={messages}
        onSubmit={(typed) => run("target.set", typed)}
      >
        <Button>Set</Button>
      </Form>
      {profiles.length > 1 && (
        <Gate>
          <Segments
            label="Profile"
            options={named(profiles)}
            value={profile!}
            onChange={(name) => run("target.set", { profile: name })}
          />
        </Gate>
      )}
    </>
  );
}
