import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { Card, Empty } from "../../../ui/page/card.js";
import { useQuery } from "../../../ui/page/link/use-query.js";
import { useTopic } from "../../../ui/page/link/use-station.js";
import { Messages, toned } from "../../../ui/page/note.js";
import { useRemembered } from "../../../ui/page/use-remembered.js";
import { CalibrationCard, type CalibrationChoice } from "../../sweep/page/index.js";
import type { ListedRecord } from "../find-record.js";
import { Comparison } from "./comparison.js";
import { LiveCard } from "./live-card.js";
import { RecordCard } from "./record-card.js";
import { TakeSweep } from "./take-sweep.js";

export function FieldView(): JSX.Element {
  const { data, error } = useQuery("field.list", {}, useTopic("fieldChange"));
  const [chosen, choose] = useRemembered("field record", "");
  const [calibration, setCalibration] = useState<CalibrationChoice>();
  // With none chosen it is the newest, but not one that another browser opens while this view is in use.
  const newest = useRef<string | undefined>(undefined);
  newest.current ??= data?.records[0]?.name;
  const named = (wanted?: string): ListedRecord | undefined =>
    data?.records.find(({ name }) => name === wanted);
  const record = named(chosen) ?? named(newest.current) ?? data?.records[0];
  return (
    <div class="stack">
      <Messages messages={toned("fault", [error])} />
      <div class="thirds">
        {data ? <RecordCard records={data.records} record={record} onChoose={choose} /> : <div />}
        <div class="stack">
          <CalibrationCard choice={calibration} onChoose={setCalibration} />
          <TakeSweep record={record?.name} calibration={calibration} />
        </div>
        <LiveCard record={record?.name} calibration={calibration} />
      </div>
      {record?.sweepCount ? (
        <Comparison key={record.name} record={record.name} />
      ) : (
        <Card title="Sweeps">
          <Empty>
            Take a sweep, change one thing, and take another. They will be laid over each other here, with the
            change in R, X and resonance.
          </Empty>
        </Card>
      )}
    </div>
  );
}
