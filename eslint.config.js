import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

// A folder may import from its own row and from the rows below it.
const LAYERS = [
  ["cli", "dashboard"],
  ["simulator"],
  ["station"],
  ["tuning", "coil-q"],
  ["devices"],
  ["transport", "logbook", "formats"],
  ["rf", "models"],
  ["core"],
];

const importsPointDown = LAYERS.slice(1).map((folders, index) => ({
  files: folders.map((folder) => `src/${folder}/**`),
  rules: {
    "no-restricted-syntax": [
      "error",
      ...["ImportDeclaration", "ImportExpression", "ExportNamedDeclaration", "ExportAllDeclaration"].map(
        (node) => ({
          selector: `${node}[source.value=/^(\\.\\.\\u002F)+(index\\.js|(${LAYERS.slice(0, index + 1)
            .flat()
            .join("|")})\\u002F)/]`,
          message: "Imports point down the table in docs/architecture.md, never up.",
        }),
      ),
    ],
  },
}));

export default defineConfig(
  { ignores: ["dist", "firmware/build"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.{ts,tsx}"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/switch-exhaustiveness-check": [
        "error",
        { considerDefaultExhaustiveForUnions: true },
      ],
      eqeqeq: "error",
    },
  },
  importsPointDown,
);
