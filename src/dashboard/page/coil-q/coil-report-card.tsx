import type { JSX } from "preact";
import type { CoilReport } from "../../../coil-q/report/coil-report.js";
import { COST_NOTE, conditionTable, reportFacts } from "../../../coil-q/report/wording.js";
import { Card } from "../ui/card.js";
import { Facts, Table } from "../ui/figures.js";

export function CoilReportCard({ report }: { report: CoilReport }): JSX.Element {
  const [headings = [], ...rows] = conditionTable(report);
  return (
    <Card title={report.coil}>
      <Table label="Q by condition" headings={headings} rows={rows} />
      <Facts facts={reportFacts(report)} />
      <p class="muted">{[COST_NOTE, ...report.notes].join(" ")}</p>
    </Card>
  );
}
