// Finds what breaks the layer rules. It asks the compiler, which can tell a variable named `process` from Node's.

import { join } from "node:path";
import type { Identifier, Node } from "typescript/ast";
import * as ast from "typescript/ast";
import { API, type Checker, SymbolFlags } from "typescript/sync";
import { filesUnder } from "../files.ts";
import { HOST_GLOBALS, LAYERS, type Layer, layerOf, objectionTo } from "./rules.ts";

/** What names the module, if `node` is an import of any kind. */
function moduleNamedBy(node: Node): Node | undefined {
  if (ast.isImportDeclaration(node) || ast.isExportDeclaration(node)) return node.moduleSpecifier;
  if (ast.isExternalModuleReference(node)) return node.expression;
  if (ast.isImportTypeNode(node) && ast.isLiteralTypeNode(node.argument)) return node.argument.literal;
  if (ast.isCallExpression(node) && node.expression.kind === ast.SyntaxKind.ImportKeyword) return node.arguments[0];
  return undefined;
}

function importProblem(node: Node, file: string, layer: Layer): string | undefined {
  const module = moduleNamedBy(node);
  if (!module) return undefined;
  if (ast.isStringLiteralLikeNode(module)) return objectionTo(module.text, file, layer);
  return layer.packages && `${layer.folder} may not import a module whose name is computed`;
}

/** The program is compiled without libraries, so a name that is declared nowhere in its file is a global. */
function isGlobal(name: Identifier, checker: Checker): boolean {
  const parent: Node & Partial<Record<"name" | "propertyName" | "label", Node>> = name.parent;
  const isKey = [parent.name, parent.propertyName, parent.label].includes(name);
  if (isKey && !ast.isShorthandPropertyAssignment(parent)) return false;
  if (ast.isQualifiedName(parent) && parent.right === name) return false;
  return !checker.resolveName(name.text, SymbolFlags.Value | SymbolFlags.Type | SymbolFlags.Alias, name, true);
}

function hostProblem(node: Node, { folder, packages }: Layer, checker: Checker): string | undefined {
  if (!packages || !ast.isIdentifier(node)) return undefined;
  if (HOST_GLOBALS.has(node.text) && isGlobal(node, checker)) return `${folder} may not use the host's ${node.text}`;
  // `Math` on its own is refused too, since `random` could be taken from it later.
  const member = ast.isPropertyAccessExpression(node.parent) ? node.parent.name.text : "random";
  const mayBeRandom = node.text === "Math" && member === "random" && isGlobal(node, checker);
  return mayBeRandom ? `${folder} may not use the host's Math.random` : undefined;
}

/** One `FILE:LINE: reason` for each breach of the rules in the project at `root`. */
export function checkLayers(root: string): string[] {
  const files = new Set(LAYERS.flatMap(({ folder }) => filesUnder(root, folder.slice(0, -1))));
  const modules = [...files].filter((file) => /\.[cm]?[jt]s$/.test(file)).sort();
  const problems: string[] = [];
  const compiler = new API({ cwd: root });
  try {
    const paths = modules.map((file) => join(root, file));
    const program = compiler.createProgram(paths, { allowJs: true, noLib: true, noResolve: true, types: [] });
    const { checker } = program.getProject();
    for (const file of modules) {
      const [source, layer] = [program.getSourceFile(join(root, file)), layerOf(file)];
      if (!source || !layer) throw new Error(`${file} could not be checked`);
      const visit = (node: Node): undefined => {
        const problem = importProblem(node, file, layer) ?? hostProblem(node, layer, checker);
        if (problem) problems.push(`${file}:${source.getLineAndCharacterOfPosition(node.end).line + 1}: ${problem}`);
        node.forEachChild(visit);
      };
      visit(source);
    }
  } finally {
    compiler.close();
  }
  return problems;
}
