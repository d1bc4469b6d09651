import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { build as esbuild } from 'esbuild';
import type { Part } from '../cli/parts';
import { filesUnder } from '../project';
import { bundle } from './bundle';
import { stampOf } from './stamp';
import { describeTitanium } from './surface';

/** Small modules at the paths where Alloy, or apps written for older libraries, look. */
const ALIASES: Record<string, Record<string, string>> = {
  xhr: { 'lib/xhr.js': "require('/nitinol/xhr')" },
  db: { 'lib/alloy/sync/orm.js': "require('/nitinol/db').adapter" },
  joli: { 'lib/joli.js': "require('/nitinol/joli')" },
  rest: { 'lib/alloy/sync/restapi.js': "require('/nitinol/rest').adapter" },
};

/** Adapters that a part names but never requires itself. */
const LOADED_BY_ALLOY: Record<string, string[]> = { wordpress: ['rest'] };

const root = path.resolve(__dirname, '../..');
const parts: Record<string, Part> = {};

function emit(part: string, file: string, content: string | Buffer): void {
  const target = path.join(root, 'dist/app', file);
  fs.mkdirSync(path.dirname(target), { recursive: true });
  fs.writeFileSync(target, content);
  (parts[part] ??= { files: [], needs: [] }).files.push(file);
}

async function buildLibrary(name: string): Promise<void> {
  const { code, needs } = await bundle(root, `lib/${name}/index.ts`);
  emit(name, `lib/nitinol/${name}.js`, code);
  parts[name].needs = [...needs, ...(LOADED_BY_ALLOY[name] ?? [])];
  for (const [file, target] of Object.entries(ALIASES[name] ?? {}))
    emit(name, file, `module.exports = ${target};\n`);
}

async function buildWidget(id: string): Promise<void> {
  const name = id.replace('nitinol.', '');
  for (const file of filesUnder(path.join(root, 'widgets', id))) {
    const source = `widgets/${id}/${file}`;
    if (!file.endsWith('.ts')) emit(name, source, fs.readFileSync(path.join(root, source)));
    else if (file === 'lib/index.ts' || file.startsWith('controllers/')) {
      emit(name, source.replace(/\.ts$/, '.js'), (await bundle(root, source)).code);
    }
  }
  parts[name].widget = id;
}

async function buildPreviewPage(): Promise<void> {
  const entryPoints = ['index.html', 'page.css', 'page.ts'].map((file) =>
    path.join(root, 'tools/preview/page', file),
  );
  await esbuild({
    entryPoints,
    bundle: true,
    loader: { '.html': 'copy' },
    outdir: path.join(root, 'dist/tools/preview/page'),
  });
}

async function buildSelfTest(): Promise<void> {
  const { code } = await bundle(root, 'tools/selftest/app/main.ts');
  fs.mkdirSync(path.join(root, 'dist/selftest'), { recursive: true });
  // The usual first line is for the files that `nitinol add` keeps up to date.
  fs.writeFileSync(
    path.join(root, 'dist/selftest/selftest.js'),
    code.replace(/^.*/, "// Nitinol's self-test (MIT licence)."),
  );
}

function buildSurface(): void {
  const file = path.join(root, 'dist/tools/simulator/broad/api/titanium.json');
  fs.writeFileSync(file, JSON.stringify(describeTitanium()));
}

/** `npm run typecheck` does the checking, which would double this step's time. */
async function tsc(options: string): Promise<void> {
  const args = [require.resolve('typescript/bin/tsc'), '--noCheck', ...options.split(' ')];
  const [status] = await once(spawn(process.execPath, args, { cwd: root, stdio: 'inherit' }), 'exit');
  if (status !== 0) throw new Error(`"tsc ${options}" failed.`);
}

async function build(): Promise<void> {
  const stamp = stampOf(root);
  if (process.argv.includes('--if-changed') && stamp.isCurrent) return;
  fs.rmSync(path.join(root, 'dist'), { recursive: true, force: true });
  for (const name of fs.readdirSync(path.join(root, 'lib'))) {
    // lib/widget ships inside each widget, so that a widget folder works alone.
    if (name !== 'widget' && fs.existsSync(path.join(root, 'lib', name, 'index.ts')))
      await buildLibrary(name);
  }
  for (const id of fs.readdirSync(path.join(root, 'widgets'))) await buildWidget(id);
  emit('widgets', 'widgets/nitinol/widget.json', fs.readFileSync(path.join(root, 'widget.json')));
  parts.widgets.widget = 'nitinol';
  parts.widgets.needs = Object.keys(parts).filter((name) => parts[name].widget?.startsWith('nitinol.'));
  fs.writeFileSync(path.join(root, 'dist/parts.json'), JSON.stringify(parts, null, 2));

  await Promise.all([
    tsc('-p lib --noEmit false --declaration --emitDeclarationOnly --outDir dist/types'),
    tsc('-p tools'),
  ]);
  buildSurface();
  await buildPreviewPage();
  await buildSelfTest();
  fs.chmodSync(path.join(root, 'dist/tools/cli/index.js'), 0o755);
  stamp.write();
}

build().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
