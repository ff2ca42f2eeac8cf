import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "./support/scratch.js";

const FORBIDDEN = [
  'state.get("rain");',
  'state.set("rain", 1);',
  "state.snapshot().rain;",
  'state.snapshot()["rain"];',
  "{ const { rain } = state.snapshot(); }",
  "({ seen: { rain: wet } }: { seen: Partial<StationState> }) => wet;",
  'type Rain = StationState["rain"];',
  '({ topic }: StateChange) => topic === "rain";',
  '({ topic }: StateChange) => { switch (topic) { case "rain": } };',
  '({ topic }: StateChange) => ["job", "rain"].includes(topic);',
];
const USES = [
  ...FORBIDDEN,
  'import { LiveState, type StateChange, type StationState } from "../../station/state.js";',
  "declare const state: LiveState;",
  'state.get("job"); new Map<string, number>().get("rain"); ({ rain: 1 }).rain;',
].join("\n");

test("a feature may use a topic only if it imports its owner, and not in a circle", () => {
  const root = scratchFolder();
  const files = {
    "tsconfig.json": '{ "compilerOptions": { "strict": true, "lib": ["ES2023"], "types": [] } }',
    "src/station/state.ts": readFileSync("src/station/state.ts", "utf8"),
    "src/features/owner/index.ts":
      'export {}; declare module "../../station/state.js" { interface StationState { rain: number } }',
    "src/features/near/index.ts": 'import "../owner/index.js";',
    "src/features/far/index.ts": `${USES}\nimport "../near/index.js";`,
    "src/features/stranger/index.ts": USES,
    "src/features/egg/index.ts": 'import "../hen/index.js";',
    "src/features/hen/page/index.ts": 'import "../../egg/index.js";',
  };
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  const { status, stderr } = spawnSync(process.execPath, ["scripts/check-topics.js", root], {
    encoding: "utf8",
  });
  expect([status, ...stderr.match(/^\S+/gm)]).toEqual([
    1,
    "src/features/egg",
    "src/features/hen",
    ...FORBIDDEN.map((_, index) => `src/features/stranger/index.ts:${index + 1}`),
  ]);
});
