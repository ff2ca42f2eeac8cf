// A state topic is an import in disguise. This holds each use of one to the rule in docs/architecture.md: a feature
// has its own topics, the station's, and those of the features that it imports, and no features import in a circle.
import { dirname, relative, resolve } from "node:path";
import ts from "typescript";

const root = resolve(process.argv[2] ?? ".");

const { config } = ts.readConfigFile(resolve(root, "tsconfig.json"), ts.sys.readFile);
const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, root);
const program = ts.createProgram(fileNames, options);
const checker = program.getTypeChecker();
const pathOf = (fileName) => relative(root, fileName).replaceAll("\\", "/");
const featureOf = (fileName) => /^src\/features\/([^/]+)\//.exec(pathOf(fileName))?.[1];
const files = fileNames.map((fileName) => program.getSourceFile(fileName));

const stateModule = checker.getSymbolAtLocation(program.getSourceFile(resolve(root, "src/station/state.ts")));
const stateType = checker.getDeclaredTypeOfSymbol(
  checker.tryGetMemberInModuleExports("StationState", stateModule),
);
const topics = new Map(stateType.getProperties().map(({ name, declarations }) => [name, declarations[0]]));

const imports = new Map(files.map(({ fileName }) => [featureOf(fileName), new Set()]));
for (const { fileName, text } of files) {
  const feature = featureOf(fileName);
  for (const imported of ts.preProcessFile(text).importedFiles) {
    const other = featureOf(resolve(dirname(fileName), imported.fileName));
    if (feature && other && other !== feature) imports.get(feature).add(other);
  }
}
// A set's loop also visits what is added on the way, so each ends with all that it reaches.
for (const reached of imports.values())
  for (const other of reached) for (const further of imports.get(other)) reached.add(further);

/** True of `Topic`, and of what is left of it after other topics have been ruled out. */
function isTopic(typed) {
  const type = checker.getTypeAtLocation(typed);
  const bound = checker.getBaseConstraintOfType(type) ?? type;
  return bound.isUnion() && bound.types.every(({ value }) => topics.has(value));
}

/** Whether a name or a string that is spelled like a topic is one, by its type. */
function namesTopic(node) {
  const { parent } = node;
  const isKey = ts.isBindingElement(parent) && node === (parent.propertyName ?? parent.name);
  const symbol = isKey
    ? checker.getTypeAtLocation(parent.parent).getProperty(node.text)
    : checker.getSymbolAtLocation(node);
  if (symbol?.declarations?.includes(topics.get(node.text))) return true;
  if (ts.isIdentifier(node)) return false;
  if (ts.isBinaryExpression(parent)) return isTopic(parent.left) || isTopic(parent.right);
  if (ts.isCaseClause(parent)) return isTopic(parent.parent.parent.expression);
  // As in ["a", "b"].includes(topic).
  if (ts.isArrayLiteralExpression(parent)) return parent.parent.parent.arguments?.some(isTopic);
  if (!ts.isCallExpression(parent)) return false;
  const parameter =
    checker.getResolvedSignature(parent).declaration?.parameters[parent.arguments.indexOf(node)];
  return parameter && isTopic(parameter);
}

const faults = [...imports]
  .filter(([feature, reached]) => reached.has(feature))
  .map(([feature]) => `src/features/${feature} imports itself through other features.`);
for (const file of files.filter(({ fileName }) => !pathOf(fileName).startsWith("src/app/"))) {
  const [path, feature] = [pathOf(file.fileName), featureOf(file.fileName)];
  const visit = (node) => {
    const topic = (ts.isIdentifier(node) || ts.isStringLiteralLike(node)) && topics.get(node.text);
    const owner = topic && featureOf(topic.getSourceFile().fileName);
    const isForeign = owner && owner !== feature && !imports.get(feature).has(owner);
    if (isForeign && namesTopic(node)) {
      const { line } = file.getLineAndCharacterOfPosition(node.getStart());
      faults.push(`${path}:${line + 1} uses the topic "${node.text}" of ${owner}, which it does not import.`);
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
}
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
