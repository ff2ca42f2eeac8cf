import type { JSX } from "preact";
import { showSi } from "../../../core/display.js";
import { Button } from "../../../ui/page/button.js";
import { Form, type FormField, type Typed } from "../../../ui/page/form.js";
import { useAction } from "../../../ui/page/link/use-action.js";
import { useTopic } from "../../../ui/page/link/use-station.js";
import type { FieldRecord } from "../records.js";

interface RecordFormProps {
  /** The record to edit. Without it, the form opens a new record. */
  record?: FieldRecord;
  onSaved: (name: string) => void;
  onChange: () => void;
  onCancel?: () => void;
}

const showUnrounded = (value: number | null | undefined, unit: string): string =>
  value ? showSi(value, unit, 9) : "";

export function RecordForm({ record, onSaved, onChange, onCancel }: RecordFormProps): JSX.Element {
  const stationHz = useTopic("target")?.frequencyHz;
  const { run, messages } = useAction();
  const { lengthM, velocityFactor, impedanceRatio } = record?.feed ?? {};
  const halfWidthFields: FormField[] = [
    { name: "site", label: "Site", example: "north field", initial: record?.site },
    { name: "locator", label: "Locator", example: "IO91wm", initial: record?.locator },
    { name: "weather", label: "Weather", example: "drizzle", initial: record?.weather },
    {
      name: "frequencyHz",
      label: "Frequency",
      example: "475.7 kHz",
      initial: showUnrounded(record?.frequencyHz ?? stationHz, "Hz"),
      required: true,
    },
    {
      name: "feed.lengthM",
      label: "Coax length",
      example: "30 m",
      initial: lengthM === undefined ? "" : `${lengthM} m`,
    },
    {
      name: "feed.velocityFactor",
      label: "Velocity factor",
      example: "0.66",
      initial: velocityFactor?.toString(),
    },
    {
      name: "feed.impedanceRatio",
      label: "Impedance ratio",
      example: "2.25",
      initial: impedanceRatio?.toString(),
    },
    {
      name: "inductanceH",
      label: "Or coil inductance",
      example: "640 µH",
      initial: showUnrounded(record?.inductanceH, "H"),
    },
  ];
  const fields: FormField[] = [
    ...(record ? [] : [{ name: "record", label: "Name", example: "radial trials", required: true }]),
    ...halfWidthFields.map((field) => ({ ...field, size: "half" as const })),
    { name: "notes", label: "Notes", initial: record?.notes, size: "lines" },
  ];
  const save = async (typed: Typed): Promise<void> => {
    const { site, locator, weather, notes, frequencyHz, inductanceH } = typed;
    const feed = {
      ...record?.feed,
      lengthM: typed["feed.lengthM"],
      velocityFactor: typed["feed.velocityFactor"],
      impedanceRatio: typed["feed.impedanceRatio"],
    };
    // When editing, an emptied field is cleared. When opening, empty fields are not sent, because the name
    // may be that of an existing record, which must lose nothing.
    const details = record
      ? {
          site: site ?? "",
          locator: locator ?? "",
          weather: weather ?? "",
          notes: notes ?? "",
          inductanceH: inductanceH ?? null,
          feed,
        }
      : {
          site,
          locator,
          weather,
          notes,
          inductanceH,
          feed: Object.values(feed).some(Boolean) ? feed : undefined,
        };
    const opened = await run("field.open", {
      record: record?.name ?? typed.record!,
      frequencyHz,
      ...details,
    });
    if (opened) onSaved(opened.record.name);
  };
  return (
    <>
      <Form fields={fields} messages={messages} onSubmit={save} onChange={onChange}>
        <Button kind="primary">{record ? "Save" : "Open record"}</Button>
        {onCancel && <Button onClick={onCancel}>Cancel</Button>}
      </Form>
      <p class="muted">
        The coax and the transformer's ratio refer R and X to the antenna. Left empty, they are the station
        file's.
      </p>
    </>
  );
}
