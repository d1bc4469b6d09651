import { posix } from 'node:path';
import type { Device } from './device';

type Require = (request: string) => unknown;

/** Titanium's `require`, over the compiled Resources. Returns the one that app.js gets. */
export function createRequire(device: Device): Require {
  const { realm } = device;
  const { resources } = device.settings;
  const loaded = new Map<string, { exports: unknown }>();
  const text = (file: string): string => String(resources.get(file));

  const asFile = (path: string): string | undefined =>
    [path, `${path}.js`, `${path}.json`].find((file) => resources.has(file));

  function asDirectory(path: string): string | undefined {
    const manifest = posix.join(path, 'package.json');
    const main = resources.has(manifest) && (JSON.parse(text(manifest)) as { main?: string }).main;
    return (main && asFileOrDirectory(posix.join(path, main))) || asFile(posix.join(path, 'index'));
  }

  const asFileOrDirectory = (path: string): string | undefined => asFile(path) ?? asDirectory(path);

  function inNodeModules(request: string, folder: string): string | undefined {
    const found = asFileOrDirectory(posix.join(folder, 'node_modules', request));
    return found ?? (folder === '/' ? undefined : inNodeModules(request, posix.dirname(folder)));
  }

  function resolve(request: string, folder: string): string | undefined {
    if (/^\.{0,2}\//.test(request)) return asFileOrDirectory(posix.resolve(folder, request));
    const packaged = `/${request}/${request}.js`;
    const topLevel = request.includes('/')
      ? undefined
      : resources.has(packaged)
        ? packaged
        : asDirectory(`/${request}`);
    return topLevel ?? inNodeModules(request, folder) ?? asFileOrDirectory(`/${request}`);
  }

  function load(file: string): unknown {
    const known = loaded.get(file);
    if (known) return known.exports;
    const module = realm.adopt({ id: file, exports: {} as unknown });
    loaded.set(file, module);
    try {
      if (file.endsWith('.json')) module.exports = realm.global.JSON.parse(text(file));
      else {
        const wrapper = `(function (exports, require, module, __filename, __dirname) {${text(file)}\n})`;
        const run = realm.run(wrapper, file) as (...args: unknown[]) => void;
        const folder = posix.dirname(file);
        run.call(module.exports, module.exports, requireFrom(folder), module, file, folder);
      }
    } catch (error) {
      loaded.delete(file);
      throw error;
    }
    return module.exports;
  }

  function requireFrom(folder: string): Require {
    return (request) => {
      const file = resolve(request, folder);
      if (!file) throw realm.error(`Requested module not found: ${request}`);
      return load(file);
    };
  }

  return requireFrom('/');
}
