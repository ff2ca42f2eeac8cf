// The rules of docs/architecture.md. Type imports count too.

// A folder may import from its own row and from the rows below it.
const LAYERS = [
  "app",
  "features",
  "ui",
  "simulator",
  "station",
  "devices",
  "storage|formats|transport",
  "rf|models",
  "core",
];

const rule = (name, from, to) => ({ name, severity: "error", from, to });

export default {
  forbidden: [
    rule("no-circles", {}, { circular: true }),
    rule("only-known-folders", { pathNot: `^src/(${LAYERS.join("|")})/` }, {}),
    ...LAYERS.slice(1).map((folders, row) =>
      rule(
        "imports-point-down",
        { path: `^src/(${folders})/` },
        { path: `^src/(${LAYERS.slice(0, row + 1).join("|")})/` },
      ),
    ),
    rule(
      "features-meet-at-their-index",
      { path: "^src/features/([^/]+)/" },
      {
        path: "^src/features/",
        pathNot: ["^src/features/$1/", "^src/features/[^/]+/(page/|method/)?index\\.ts$"],
      },
    ),
    rule(
      "the-app-takes-features-by-their-index",
      // The library names its exports' own files, so that importing it loads no station.
      { path: "^src/app/", pathNot: "^src/app/index\\.ts$" },
      { path: "^src/features/", pathNot: "^src/features/[^/]+/(page/|commands/)?index\\.ts$" },
    ),
    rule(
      "a-method-knows-no-station-and-no-files",
      { path: "^src/features/[^/]+/method/" },
      { path: "^src/(station|storage|ui|simulator)/", dependencyTypesNot: ["type-only"] },
    ),
  ],
  options: { includeOnly: "^src/", tsPreCompilationDeps: true, tsConfig: { fileName: "tsconfig.json" } },
};
