import type { JSX } from "preact";
import type { NamedFile } from "../../../formats/folder.js";
import { station } from "../link/station-link.js";
import { type Action, useAction } from "../link/use-action.js";
import { Button, Gate } from "./button.js";
import { Icon } from "./icon.js";
import { Messages } from "./note.js";
import { zip } from "./zip.js";

interface Folder {
  folder: string;
  files: NamedFile[];
}

const KEEP_MS = 60_000;

/** Offers an export whole, or its report alone. */
export function Downloads({
  get,
}: {
  get: (run: Action["run"]) => Promise<Folder | undefined>;
}): JSX.Element {
  const { run, messages, busy } = useAction();
  const offer = (save: (folder: Folder) => void) => async () => {
    const folder = await get(run);
    if (folder) save(folder);
  };
  return (
    <div>
      <Gate why={busy && "Preparing the files."}>
        <div class="buttons">
          <Button onClick={offer(saveAll)}>
            <Icon name="download" /> All files (ZIP)
          </Button>
          <Button onClick={offer(saveReport)}>
            <Icon name="download" /> Report (HTML)
          </Button>
        </div>
      </Gate>
      <Messages messages={messages} />
    </div>
  );
}

function saveAll({ folder, files }: Folder): void {
  const inFolder = files.map(({ name, content }) => ({ name: `${folder}/${name}`, content }));
  download(`${folder}.zip`, zip(inFolder, new Date(station.nowMs)));
}

function saveReport({ folder, files }: Folder): void {
  const { content } = files.find(({ name }) => name.endsWith(".html"))!;
  download(`${folder}.html`, new Blob([content], { type: "text/html" }));
}

function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MS);
}
