import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Button } from "../../../ui/page/button.js";
import { Card } from "../../../ui/page/card.js";
import { Select, named } from "../../../ui/page/choices.js";
import { Facts } from "../../../ui/page/figures.js";
import type { FieldRecord } from "../records.js";
import { recordFacts } from "../tables.js";
import { RecordForm } from "./record-form.js";

interface RecordCardProps {
  records: FieldRecord[];
  record: FieldRecord | undefined;
  onChoose: (name: string) => void;
}

export function RecordCard({ records, record, onChoose }: RecordCardProps): JSX.Element {
  const [form, setForm] = useState<"new" | "edit">();
  const close = (): void => setForm(undefined);
  if (form || !record) {
    return (
      <Card title={form === "edit" ? `Edit ${record?.name}` : "New field record"}>
        <RecordForm
          record={form === "edit" ? record : undefined}
          onSaved={(name) => {
            onChoose(name);
            close();
          }}
          // Once it is typed in, the form stays, even if another browser opens the first record.
          onChange={() => setForm(form ?? "new")}
          onCancel={record && close}
        />
      </Card>
    );
  }
  return (
    <Card title="Field record">
      <Select
        label="Record"
        options={named(records.map(({ name }) => name))}
        value={record.name}
        onChange={onChoose}
      />
      <Facts facts={recordFacts(record)} />
      <div class="buttons">
        <Button onClick={() => setForm("edit")}>Edit</Button>
        <Button onClick={() => setForm("new")}>New record</Button>
      </div>
    </Card>
  );
}
