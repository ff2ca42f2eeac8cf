import type { JSX } from "preact";
import { lossBudgetRows } from "../../../station/design/budget-rows.js";
import { useTopic } from "../link/use-station.js";
import { Card, Empty } from "../ui/card.js";
import { Facts } from "../ui/figures.js";
import { Messages, toned } from "../ui/note.js";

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
