import fs from 'node:fs';
import path from 'node:path';

const IMPORT = /^(?:import|export)\b[^;]*?\bfrom '(\.[^']*)'/gm;

/** @type {(from: string, request: string) => string | undefined} */
function resolve(from, request) {
  const base = path.resolve(path.dirname(from), request);
  return [`${base}.ts`, path.join(base, 'index.ts')].find((file) => fs.existsSync(file));
}

/** @type {Map<string, { changed: number, imports: string[] }>} */
const known = new Map();

/** @type {(file: string) => string[]} */
function importsOf(file) {
  const changed = fs.statSync(file).mtimeMs;
  if (known.get(file)?.changed !== changed) {
    const requests = [...fs.readFileSync(file, 'utf8').matchAll(IMPORT)];
    known.set(file, { changed, imports: requests.flatMap(([, request]) => resolve(file, request) ?? []) });
  }
  return known.get(file)?.imports ?? [];
}

/** @type {(from: string, to: string) => string[] | undefined} */
function wayBetween(from, to) {
  const ways = new Map([[from, [from]]]);
  for (const [file, way] of ways)
    for (const next of importsOf(file)) if (!ways.has(next)) ways.set(next, [...way, next]);
  return ways.get(to);
}

/**
 * Forbids an import that leads back to its file. The usual plugins pass over imports of types, which tangle a
 * reader just as much.
 * @type {import('eslint').Rule.RuleModule}
 */
export default {
  meta: { type: 'problem', schema: [] },
  create(context) {
    /** @type {(node: import('eslint').Rule.Node & { source?: { value?: unknown } | null }) => void} */
    const check = (node) => {
      const request = String(node.source?.value ?? '');
      const target = request.startsWith('.') && resolve(context.filename, request);
      const way = target && wayBetween(target, context.filename);
      if (way)
        context.report({
          node,
          message: `This import is a circle: ${way.map((file) => path.basename(file)).join(', ')}`,
        });
    };
    return { ImportDeclaration: check, ExportNamedDeclaration: check, ExportAllDeclaration: check };
  },
};
