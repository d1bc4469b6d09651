import fs from 'node:fs';
import path from 'node:path';
import { build, type Plugin } from 'esbuild';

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
        if (area !== 'lib' || name === home || name === 'widget' || name === 'backbone') return undefined;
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
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    bundle: true,
    write: false,
    metafile: true,
    format: 'cjs',
    platform: 'neutral',
    target: 'es2020',
    plugins: [betweenParts(root, entry, needs)],
  });
  const [{ text }] = outputFiles;
  const inputs = Object.keys(Object.values(metafile.outputs)[0].inputs);
  const bundled = new Set(inputs.flatMap((file) => /node_modules\/([^/]+)/.exec(file)?.[1] ?? []));
  const code = [
    '// Part of Nitinol (MIT licence). `npx nitinol add` updates this file.\n',
    text,
    // Plain properties instead of getters, so that tests can replace them and default imports work.
    text.includes('__toCommonJS') ? 'module.exports = { ...module.exports };\n' : '',
    ...[...bundled].map((name) => licenceOf(root, name)),
  ].join('');
  return { code, needs: [...needs] };
}
