import type { JSX } from "preact";
import { Card, Empty } from "../../../ui/page/card.js";
import { Facts } from "../../../ui/page/figures.js";
import { useTopic } from "../../../ui/page/link/use-station.js";
import { Messages, toned } from "../../../ui/page/note.js";
import { lossBudgetRows } from "../../design/page/index.js";

export function BudgetCard(): JSX.Element {
  const budget = useTopic("lossBudget");
  return (
    <Card
      title="Where the power goes"
      class="budget"
      aside={budget && <span class="muted">At the last tune</span>}
    >
      {budget ? (
        <Facts facts={lossBudgetRows(budget).map(({ label, text }) => [label, text])} />
      ) : (
        <Empty>A tune works out the losses and the EIRP, if the station file has an [antenna] section.</Empty>
      )}
      <Messages messages={toned("warning", budget?.warnings ?? [])} />
    </Card>
  );
}
