import { existsSync, readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { COMMAND_GROUPS } from "../src/cli/command-list.js";
import { packagePath } from "../src/core/package.js";
import * as library from "../src/index.js";
import { OPERATIONS } from "../src/station/operations/index.js";
import { variobench } from "./support/cli.js";

const PAGES = [
  "README.md",
  ...readdirSync(packagePath("docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (page: string) => readFileSync(packagePath(page), "utf8");
const unmentioned = (names: string[], text: string) =>
  names.filter((name) => !new RegExp(`\`(station\\.)?${name}[\`(]`).test(text));
const COMMANDS = Object.values(COMMAND_GROUPS).flatMap((group) => group.map(({ name }) => name));

test("every command, operation and export is documented", () => {
  expect(unmentioned(COMMANDS, read("docs/commands.md"))).toEqual([]);
  expect(unmentioned(Object.keys(OPERATIONS), read("docs/api.md"))).toEqual([]);
  expect(unmentioned(Object.keys(library), read("docs/api.md") + read("docs/models.md"))).toEqual([]);
});

test.each(COMMANDS)("%s --help has an example", async (name) => {
  expect(await variobench([name, "--help"])).toMatchObject({
    exitCode: 0,
    stdout: expect.stringContaining(`  variobench ${name}`),
  });
});

test.each(PAGES)("the links in %s lead somewhere", (page) => {
  const anchorsOf = (target: string) =>
    [...read(target).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(
    ([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return (
        !existsSync(packagePath(target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor))
      );
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
