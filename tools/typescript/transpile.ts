import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { resolveImport } from './runtime-paths';

const KEEP = '__namedInXml';
/** Alloy pastes these into a template, whose code may use their names before they are declared. */
const PASTED = /^(widgets\/[^/]+\/)?(controllers|models)\/|^alloy\.ts$/;

const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2020,
  module: ts.ModuleKind.CommonJS,
  esModuleInterop: true,
  useDefineForClassFields: false,
};

const topLevelVars: ts.TransformerFactory<ts.SourceFile> =
  ({ factory }) =>
  (source) =>
    factory.updateSourceFile(
      source,
      source.statements.map((statement) =>
        ts.isVariableStatement(statement)
          ? factory.updateVariableStatement(
              statement,
              statement.modifiers,
              factory.createVariableDeclarationList(statement.declarationList.declarations),
            )
          : statement,
      ),
    );

function rewriteRequires(rewrite: (request: string) => string): ts.TransformerFactory<ts.SourceFile> {
  return (context) => {
    const visit = (node: ts.Node): ts.Node => {
      const [request] =
        ts.isCallExpression(node) && ts.isIdentifier(node.expression) && node.expression.text === 'require'
          ? node.arguments
          : [];
      if (!request || !ts.isStringLiteralLike(request) || !request.text.startsWith('.'))
        return ts.visitEachChild(node, visit, context);
      return context.factory.createCallExpression((node as ts.CallExpression).expression, undefined, [
        context.factory.createStringLiteral(rewrite(request.text)),
      ]);
    };
    return (source) => ts.visitEachChild(source, visit, context);
  };
}

/** Imports and exported constants lose their plain names in CommonJS, but a view may use those. */
function namesInXml(app: string, file: string, text: string): string[] {
  const [, base, name] = /^(.*?)controllers\/(?:(?:android|ios)\/)?(.*)\.ts$/.exec(file) ?? [];
  const views = name
    ? ['', 'android/', 'ios/'].map((platform) => path.join(app, `${base}views/${platform}${name}.xml`))
    : [];
  const xml = views
    .filter((view) => fs.existsSync(view))
    .map((view) => fs.readFileSync(view, 'utf8'))
    .join('');
  const used = new Set(
    [...xml.matchAll(/\b(?:on[A-Z]\w*|data(?:Transform|Filter))\s*=\s*["']\s*([\w$]+)/g)].map(
      ([, word]) => word,
    ),
  );
  const declared = ts
    .createSourceFile(file, text, ts.ScriptTarget.Latest)
    .statements.flatMap((statement): (ts.Node | undefined)[] => {
      if (
        ts.isVariableStatement(statement) &&
        statement.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword)
      ) {
        return statement.declarationList.declarations.map((declaration) => declaration.name);
      }
      const clause = ts.isImportDeclaration(statement) ? statement.importClause : undefined;
      const named = clause?.namedBindings;
      return [
        clause?.name,
        ...(!named
          ? []
          : ts.isNamedImports(named)
            ? named.elements.map((element) => element.name)
            : [named.name]),
      ];
    });
  return declared.flatMap((node) =>
    node && ts.isIdentifier(node) && used.has(node.text) ? [node.text] : [],
  );
}

/** Compiles one file below app/. Its faults, each as `app/file.ts:line: message`, are added to `faults`. */
export function transpile(app: string, file: string, faults: string[]): string {
  const text = fs.readFileSync(path.join(app, file), 'utf8');
  const fault = (position: number, message: string): unknown =>
    faults.push(`app/${file}:${text.slice(0, position).split('\n').length}: ${message}`);
  const rewrite = (request: string): string => {
    const resolved = resolveImport(app, file, request);
    if (!resolved)
      fault(text.indexOf(request), `cannot find "${request}" among the app's libs, models and controllers`);
    return resolved ?? request;
  };
  const kept = namesInXml(app, file, text).join();
  const { outputText, diagnostics = [] } = ts.transpileModule(
    kept ? `${text}\n;${KEEP}({ ${kept} });` : text,
    {
      fileName: file,
      compilerOptions: OPTIONS,
      reportDiagnostics: true,
      transformers: { before: PASTED.test(file) ? [topLevelVars] : [], after: [rewriteRequires(rewrite)] },
    },
  );
  for (const { start = 0, messageText } of diagnostics)
    fault(start, ts.flattenDiagnosticMessageText(messageText, ' '));
  return outputText.replace(`${KEEP}(`, `var { ${kept} } = (`);
}
