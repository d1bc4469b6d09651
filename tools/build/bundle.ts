import fs from 'node:fs';
import path from 'node:path';
import { build, type BuildOptions, type Plugin } from 'esbuild';

/** Folders of lib/ that are no part, and are bundled into each part that uses them. */
const INLINED = ['backbone', 'shared', 'widget'];

/** Each part stays a module of its own in the app, so imports between parts become `require` calls. */
function betweenParts(root: string, entry: string, needs: Set<string>): Plugin {
  const [, home, folder] = entry.split('/');
  return {
    name: 'between-parts',
    setup(builder) {
      builder.onResolve({ filter: /^\/(alloy|nitinol)/ }, (request) => ({
        path: request.path,
        external: true,
      }));
      builder.onResolve({ filter: /^\.\./ }, (request) => {
        const target = path.relative(root, path.resolve(request.resolveDir, request.path));
        const [area, name, ...inside] = target.split(path.sep);
        if (area === 'widgets' && folder === 'controllers') return { path: `/${name}/index`, external: true };
        if (area !== 'lib' || name === home || INLINED.includes(name)) return undefined;
        if (inside.length)
          throw new Error(`${entry} must import lib/${name} through its index, not ${target}`);
        needs.add(name);
        return { path: `/nitinol/${name}`, external: true };
      });
    },
  };
}

function licenceOf(root: string, name: string): string {
  const text = fs.readFileSync(path.join(root, 'node_modules', name, 'LICENSE'), 'utf8').trim();
  return `\n/*! Bundles the npm package "${name}":\n\n${text}\n*/\n`;
}

/** One readable CommonJS file for the phone, and the other parts that it requires. */
export async function bundle(root: string, entry: string): Promise<{ code: string; needs: string[] }> {
  const needs = new Set<string>();
  const options = {
    absWorkingDir: root,
    bundle: true,
    write: false,
    metafile: true,
    platform: 'neutral',
    target: 'es2020',
    plugins: [betweenParts(root, entry, needs)],
  } satisfies BuildOptions;
  const probe = await build({ ...options, entryPoints: [entry], format: 'esm' });
  const [{ exports, inputs }] = Object.values(probe.metafile.outputs);

  // A plain object instead of getters: shorter, tests can replace its members, and default imports work.
  const names = exports.filter((name) => name !== 'default');
  const local = (name: string): string => (name === 'delete' ? 'remove' : name);
  const contents = `import { ${names.map((name) => `${name} as ${local(name)}`).join()} } from './${entry}';
    module.exports = { ${names.map((name) => `${name}: ${local(name)}`).join()} };`;
  const source = names.length
    ? { stdin: { contents, resolveDir: root, sourcefile: 'exports' } }
    : { entryPoints: [entry] };
  const { outputFiles } = await build({ ...options, ...source, format: 'cjs' });

  const bundled = new Set(
    Object.keys(inputs).flatMap((file) => /node_modules\/([^/]+)/.exec(file)?.[1] ?? []),
  );
  const code = [
    '// Part of Nitinol (MIT licence). Its `add` command updates this file.\n"use strict";\n',
    outputFiles[0].text.replace(/^"use strict";\n/, ''),
    ...[...bundled].map((name) => licenceOf(root, name)),
  ].join('');
  return { code, needs: [...needs].sort() };
}
