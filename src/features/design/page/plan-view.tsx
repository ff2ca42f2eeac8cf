import type { JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { ResultOf } from "../../../station/client.js";
import { Button } from "../../../ui/page/button.js";
import { Card, Empty } from "../../../ui/page/card.js";
import { Downloads } from "../../../ui/page/downloads.js";
import { Tiles } from "../../../ui/page/figures.js";
import { Form, type Typed } from "../../../ui/page/form.js";
import { useQuery } from "../../../ui/page/link/use-query.js";
import { Messages, toned } from "../../../ui/page/note.js";
import { SCREEN } from "../../../ui/page/plot/caption.js";
import { useRemembered } from "../../../ui/page/use-remembered.js";
import { drawSite } from "../plan/drawings.js";
import { headlines } from "../plan/wording.js";
import { BuiltCard } from "./built-card.js";
import { formFields } from "./form-fields.js";
import { CurvesCard, DetailCards, Picture, SideBySide } from "./plan-cards.js";

/** Long enough that a word is not asked about letter by letter. */
const TYPING_PAUSE_MS = 200;

/** The questions that every site has. The others are folded away. */
const FIRST_FIELDS = [
  "frequencyHz",
  "heightM",
  "topWires",
  "topLengthM",
  "wireM",
  "powerW",
  "soil",
  "maxRadialM",
];

const ASSUMED =
  "The station file does not keep the inputs of its plan, so this may be another plan. The frequency, height, " +
  "wires and power are the file's. The soil, the longest radial, the shape, the coil and all other empty fields are assumed.";

export function PlanView({ form }: { form: ResultOf<"plan.form"> }): JSX.Element {
  const [typed, setTyped] = useRemembered<Typed>("plan", form.site);
  const [keptTyped, keep] = useRemembered<Typed | null>("kept plan", null);
  // The form is filled afresh only when another design is put into it, and never under the typist's hands.
  const [loaded, setLoaded] = useState({ typed, times: 0 });
  const pause = useRef<ReturnType<typeof setTimeout> | undefined>(undefined);
  useEffect(() => () => clearTimeout(pause.current), []);
  const afterPause = (values: Typed): void => {
    clearTimeout(pause.current);
    pause.current = setTimeout(() => setTyped(values), TYPING_PAUSE_MS);
  };
  const load = (values: Typed): void => {
    clearTimeout(pause.current);
    setTyped(values);
    setLoaded({ typed: values, times: loaded.times + 1 });
  };

  const { data, error, loading } = useQuery("plan", typed as never);
  const keptAnswer = useQuery("plan", keptTyped as never);
  // A half-typed value leaves the last plan on show, dimmed.
  const last = useRef(data);
  const plan = (last.current = data ?? last.current);
  const isCurrent = !loading && !error;
  const isAssumed = form.isSiteAssumed && Object.keys(typed).every((name) => name in form.site);

  const fields = useMemo(() => {
    const all = formFields(form.fields, loaded.typed);
    const first = FIRST_FIELDS.flatMap((name) => all.filter((field) => field.name === name));
    const others = all.filter((field) => !first.includes(field));
    return [
      ...first.map((field) => ({ ...field, group: undefined })),
      ...others.map((field) => ({ ...field, group: field.group ?? "Other details" })),
    ];
  }, [form, loaded]);
  const site = useMemo(() => plan && drawSite(plan, SCREEN), [plan]);

  return (
    <div class="plan">
      <Card title="Your site" class="plan-site">
        <Form
          key={loaded.times}
          fields={fields}
          messages={toned("fault", [error])}
          onSubmit={setTyped}
          onChange={afterPause}
        >
          {isCurrent && <Button onClick={() => keep(typed)}>Keep to compare</Button>}
          <Button kind="quiet" onClick={() => load(form.site)}>
            Start again
          </Button>
        </Form>
      </Card>
      <div class="plan-drawing" aria-busy={!isCurrent}>
        <Card title="The plan" aside={<span class="muted">Modelled, and drawn to scale</span>}>
          {plan && site ? (
            <>
              <div class="pictures">
                <Picture markup={site.side} />
                <Picture markup={site.above} />
              </div>
              <Tiles tiles={headlines(plan)} />
              <Messages messages={toned("warning", [isAssumed && ASSUMED, ...plan.warnings])} />
            </>
          ) : (
            <Empty>{error ? "No plan: see the note under the form." : "Planning."}</Empty>
          )}
        </Card>
      </div>
      {plan && (
        <div class="plan-details stack" aria-busy={!isCurrent}>
          {keptTyped && (
            <SideBySide
              plan={plan}
              kept={keptAnswer}
              onForget={() => keep(null)}
              onSwap={() => {
                keep(typed);
                load(keptTyped);
              }}
            />
          )}
          <CurvesCard plan={plan} kept={keptAnswer.data} />
          <Card title="Downloads" aside={<span class="muted">station.toml, plan.html and antenna.nec</span>}>
            <Downloads get={(save) => save("plan.files", typed)} />
          </Card>
          <DetailCards plan={plan} />
          <BuiltCard design={form.hasPlan ? undefined : plan} />
        </div>
      )}
    </div>
  );
}
