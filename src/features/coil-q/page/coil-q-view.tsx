import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Button } from "../../../ui/page/button.js";
import { Card, Empty } from "../../../ui/page/card.js";
import { Downloads } from "../../../ui/page/downloads.js";
import { useQuery } from "../../../ui/page/link/use-query.js";
import { useTopic } from "../../../ui/page/link/use-station.js";
import { Messages, toned } from "../../../ui/page/note.js";
import { CoilReportCard } from "./coil-report-card.js";
import { QCharts } from "./q-charts.js";
import { RunningLog } from "./running-log.js";
import { StartLog } from "./start-log.js";

const MOST_COMPARED = 6;

export function CoilQView(): JSX.Element {
  const log = useTopic("qLog");
  const [picked, setPicked] = useState<string[]>([]);
  const change = `${log?.coil} ${log?.readings} ${log?.gaps}`;
  const list = useQuery("q.coils", {}, change);
  const known = list.data?.coils.filter(({ readings }) => readings > 0).map(({ coil }) => coil) ?? [];
  const coils = picked.length > 0 ? picked : known.slice(0, 1);
  const report = useQuery("q.report", coils.length > 0 ? { coils } : null, change);
  const toggle = (coil: string): void =>
    setPicked(
      coils.includes(coil) ? coils.filter((other) => other !== coil) : [...coils, coil].slice(-MOST_COMPARED),
    );
  return (
    <div class="split">
      <div class="stack">
        {log?.status === "running" ? (
          <RunningLog log={log} />
        ) : (
          <StartLog last={log} onStart={() => setPicked([])} />
        )}
        {known.length > 0 && (
          <Card title="Coils" aside={known.length > 1 && <span class="muted">Pick several to compare</span>}>
            <div class="buttons picks">
              {known.map((coil) => (
                <Button on={coils.includes(coil)} onClick={() => toggle(coil)}>
                  {coil}
                </Button>
              ))}
            </div>
            <Downloads get={(save) => save("q.export", { coils })} />
          </Card>
        )}
      </div>
      <div class="stack">
        <Messages messages={toned("fault", [list.error, report.error])} />
        {list.data && known.length === 0 && (
          <Card title="Q">
            <Empty>
              No coil has been measured yet. Start a log with the coil dry, then wet it and mark the change.
            </Empty>
          </Card>
        )}
        {report.data && <QCharts reports={report.data.coils} />}
        {report.data?.coils.map((coil) => (
          <CoilReportCard report={coil} />
        ))}
      </div>
    </div>
  );
}
