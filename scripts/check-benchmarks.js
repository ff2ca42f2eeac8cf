// CI has no time for the benchmarks, and not the files and programs that the optional checks need. So that they do not
// rot unseen, this has the compiler hold their imports and calls to the source. It runs none of them.
import { existsSync, readFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const FOLDERS = ["test/bench", "test/optional"];

// Tests need no annotations, so the compiler's errors of an implicit "any" (7000 to 7999) are no faults here.
// Nor are those of a value that is possibly null, possibly undefined or unknown.
const UNPROVEN_VALUE = [2531, 2532, 2533, 2571, 2721, 2722, 2723, 18046, 18047, 18048, 18049];
// A library may declare an enum for an option that also takes the plain string.
const isLibraryOption = ({ code, relatedInformation = [] }) =>
  code === 2322 && relatedInformation.some(({ file }) => file?.fileName.includes("/node_modules/"));
const isFault = (error) =>
  (error.code < 7000 || error.code > 7999) && !UNPROVEN_VALUE.includes(error.code) && !isLibraryOption(error);

/** The compiler does not look at a path in a string, such as that of a file to mutate. */
function missingPaths(file) {
  return [...file.text.matchAll(/"((?:src|test|fixtures|firmware)\/[\w./-]+)"/g)]
    .filter(([, path]) => !existsSync(join(ROOT, path)))
    .map(([, path]) => `${relative(ROOT, file.fileName)}: there is no ${path}\n`);
}

const { options, fileNames } = ts.parseJsonConfigFileContent(
  {
    extends: "./tsconfig.json",
    compilerOptions: { rootDir: ".", noEmit: true, declaration: false, noUncheckedIndexedAccess: false },
    // All of the source, as features declare their own operations and topics.
    include: ["src", ...FOLDERS],
  },
  ts.sys,
  ROOT,
);
const program = ts.createProgram(fileNames, options);
const isIn = (folder, file) => !relative(join(ROOT, folder), file.fileName).startsWith("..");
const host = {
  getCurrentDirectory: () => ROOT,
  getCanonicalFileName: (name) => name,
  getNewLine: () => "\n",
};

// What the two folders import from the rest of test/ is checked too, unless a test imports it, and so CI runs it.
const runByTests = new Set(
  ts.sys
    .readDirectory(join(ROOT, "test"), [".test.ts"])
    .flatMap((test) =>
      ts
        .preProcessFile(readFileSync(test, "utf8"))
        .importedFiles.map(({ fileName }) => resolve(test, "..", fileName.replace(/\.js$/, ".ts"))),
    ),
);
const files = program
  .getSourceFiles()
  .filter((file) => isIn("test", file) && !runByTests.has(resolve(file.fileName)));
const faults = [
  ...FOLDERS.filter((folder) => !files.some((file) => isIn(folder, file))).map(
    (folder) => `There is nothing to check in ${folder}.\n`,
  ),
  ...files.flatMap((file) => [
    ...[...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]
      .filter(isFault)
      .map((fault) => ts.formatDiagnostic(fault, host)),
    ...missingPaths(file),
  ]),
];
const advice = 'Mend these. If an object is incomplete on purpose, mark it "as never".\n';
if (faults.length > 0) process.stderr.write([...faults, advice].join(""));
process.exitCode = faults.length > 0 ? 1 : 0;
