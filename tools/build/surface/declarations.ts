import fs from 'node:fs';
import ts from 'typescript';
import type { Member, Surface, TypeDescription } from '../../simulator/broad/api/surface';

/** How the declarations mark `getText()` and `setText()`, which the simulator derives from the properties. */
const OLD_ACCESSOR = /@deprecated (Access|Set the value using) /;

const apiNameOf = (name: string): string => name.replace(/^Titanium\b/, 'Ti');

export const typeIn = (surface: Surface, apiName: string): TypeDescription =>
  (surface[apiName] ??= { members: {} });

/** Makes a name such as Ti.UI.Clipboard a member of its parent. */
export function addModule(surface: Surface, apiName: string): void {
  typeIn(surface, apiName).isModule = true;
  const [, parent, name] = /^(.+)\.(\w+)$/.exec(apiName) ?? [];
  if (parent) typeIn(surface, parent).members[name] = { kind: 'module', type: apiName };
}

export const isConstantName = (name: string): boolean => /^[A-Z][A-Z\d_x]+$/.test(name);

/** Titanium's API as `@types/titanium` declares it, which is that of SDK 9. */
export function readDeclarations(): Surface {
  const file = require.resolve('@types/titanium/index.d.ts');
  const source = ts.createSourceFile(file, fs.readFileSync(file, 'utf8'), {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  });
  const surface: Surface = {};
  const has = (node: ts.Node, modifier: ts.SyntaxKind): boolean =>
    ts.canHaveModifiers(node) && !!node.modifiers?.some(({ kind }) => kind === modifier);

  function typeOf(node?: ts.TypeNode): string {
    if (!node) return 'any';
    if (ts.isUnionTypeNode(node)) return typeOf(node.types[0]);
    const text = node.getText(source);
    return /\[\]$|^(Readonly)?Array</.test(text) ? 'array' : apiNameOf(text);
  }

  function add(owner: string, node: ts.NamedDeclaration & { type?: ts.TypeNode }): void {
    const name = node.name?.getText(source);
    if (!name || OLD_ACCESSOR.test(source.text.slice(node.pos, node.getStart(source)))) return;
    const type = typeOf(node.type);
    const isMethod = ts.isFunctionLike(node);
    let kind: Member['kind'] = isMethod ? 'method' : isConstantName(name) ? 'constant' : 'property';
    // This is how a type says that it lacks what it would inherit, or that a member was removed.
    if (type === 'never') kind = 'absent';
    const readOnly = has(node, ts.SyntaxKind.ReadonlyKeyword) || ts.isVariableDeclaration(node);
    typeIn(surface, owner).members[name] = {
      kind,
      type,
      ...(kind === 'property' && readOnly && { readOnly }),
    };
  }

  function visit(node: ts.Statement, owner: string): void {
    if (ts.isModuleDeclaration(node)) {
      const apiName = owner ? `${owner}.${node.name.text}` : 'Ti';
      addModule(surface, apiName);
      for (const statement of (node.body as ts.ModuleBlock).statements) visit(statement, apiName);
    } else if (ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node)) {
      const apiName = `${owner}.${node.name?.text}`;
      const parent = apiNameOf(node.heritageClauses?.[0].types[0].getText(source) ?? '');
      if (ts.isInterfaceDeclaration(node) && !['Ti.Proxy', 'Ti.Module'].includes(parent)) return;
      if (parent) typeIn(surface, apiName).parent = parent;
      for (const member of node.members) add(apiName, member);
      if (parent === 'Ti.Module' || node.members.some((member) => has(member, ts.SyntaxKind.StaticKeyword)))
        addModule(surface, apiName);
    } else if (ts.isFunctionDeclaration(node)) add(owner, node);
    else if (ts.isVariableStatement(node)) add(owner, node.declarationList.declarations[0]);
  }

  for (const node of source.statements)
    if (ts.isModuleDeclaration(node) && node.name.text === 'Titanium') visit(node, '');
  return surface;
}
