import type { JSX } from "preact";
import type { CoilReport } from "../../../coil-q/report/coil-report.js";
import { COST_NOTE, conditionTable, reportFacts } from "../../../coil-q/report/wording.js";
import { Card } from "../ui/card.js";
import { Facts, Table } from "../ui/figures.js";

export function CoilReportCard({ report }: { report: CoilReport }): JSX.Element {
  return (
    <Card title={report.coil}>
      <Table label="Q by condition" rows={conditionTable(report)} />
      <Facts facts={reportFacts(report)} />
      <p class="muted">{[COST_NOTE, ...report.notes].join(" ")}</p>
    </Card>
  );
}
