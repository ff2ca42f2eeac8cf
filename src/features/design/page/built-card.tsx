import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import type { ResultOf } from "../../../station/client.js";
import { Card } from "../../../ui/page/card.js";
import { Table } from "../../../ui/page/figures.js";
import { useQuery } from "../../../ui/page/link/use-query.js";
import { Messages, toned } from "../../../ui/page/note.js";
import { LastCheckMs } from "../../../ui/page/tab.js";
import { showMoment } from "../../../ui/page/words.js";

/** The built antenna beside `design`, or without one beside the station file's plan. */
export function BuiltCard({ design }: { design?: ResultOf<"plan"> }): JSX.Element {
  const asked = design && {
    frequencyHz: design.frequencyHz,
    expected: { capacitanceF: design.capacitanceF, totalOhms: design.totalOhms, q: design.q },
  };
  const { data, error } = useQuery("plan.compare", asked ?? {}, useContext(LastCheckMs));
  return (
    <Card
      title="Planned and measured"
      aside={data?.timeMs && <span class="muted">Checked {showMoment(data.timeMs)}</span>}
    >
      <p class="muted">
        The station's antenna beside {design ? "the design above" : "the plan in the station file"}.
      </p>
      {data && data.figures.length > 0 && (
        <Table
          label="Planned and measured figures"
          headings={["", "Planned", "As built", "Difference"]}
          rows={data.figures.map(({ name, texts }) => [name, ...texts])}
        />
      )}
      <Messages messages={[...toned("info", data?.suggestions ?? []), ...toned("fault", [error])]} />
    </Card>
  );
}
