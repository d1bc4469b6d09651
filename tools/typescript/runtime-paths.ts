import fs from 'node:fs';
import path from 'node:path';

const PLATFORM = '(?:(?:android|ios|iphone)/)?';
const capitalize = (name: string): string => name[0].toUpperCase() + name.slice(1);

/** Where Alloy puts a source file, as a path for `require`. Undefined for one that is no module at run time. */
function runtimePathOf(app: string, file: string): string | undefined {
  const [, folder, inside = file] = /^widgets\/([^/]+)\/(.*)/.exec(file) ?? [];
  const id =
    folder &&
    (JSON.parse(fs.readFileSync(path.join(app, 'widgets', folder, 'widget.json'), 'utf8')) as { id: string })
      .id;
  const [, area, rest] =
    new RegExp(`^(lib|vendor|assets|controllers|models)/${PLATFORM}(.*)`).exec(inside) ?? [];
  if (!area) return undefined;
  const alloy = id ? `/alloy/widgets/${id}` : '/alloy';
  if (area === 'controllers') return `${alloy}/controllers/${rest}`;
  if (area === 'models') return `${alloy}/models/${capitalize(rest)}`;
  // A widget's id goes just before the file's name.
  return path.posix.join('/', path.posix.dirname(rest), id ?? '', path.posix.basename(rest));
}

/** Turns a relative import in `from` into the path that it has once Alloy has moved both files. */
export function resolveImport(app: string, from: string, request: string): string | undefined {
  const wanted = path.posix.join(path.posix.dirname(from), request).replace(/\.[jt]s$/, '');
  const places = ['', 'android/', 'ios/', 'iphone/'].map((platform) =>
    wanted.replace(/^((?:widgets\/[^/]+\/)?\w+\/)/, `$1${platform}`),
  );
  const found = places
    .flatMap((place) => ['.ts', '.js', '', '.json', '/index.ts', '/index.js'].map((ending) => place + ending))
    .find((file) => fs.statSync(path.join(app, file), { throwIfNoEntry: false })?.isFile());
  return found && runtimePathOf(app, found)?.replace(/\.[jt]s$/, '');
}
