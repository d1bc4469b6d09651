import fs from 'node:fs';
import path from 'node:path';
import { filesUnder } from '../project';
import type { Change } from './changes';

/** A file of the app's and one of the kit's that Alloy compiles to the same place. Both are paths from app/. */
export interface Shadow {
  own: string;
  kit: string;
  /** Alloy keeps the app's file, on at least one platform or with one theme. */
  ownWins: boolean;
}

interface Output {
  /** Below Resources/<platform>. */
  place: string;
  /** Of two files for one place, the higher rank is kept. */
  rank: number;
}

/** Outside app/, so that nothing compiles it. */
export const REPLACED = 'nitinol-replaced';

/** Alloy's sources in the order in which it copies them. The first group is the platform folder that it drops. */
const COPIED = [
  /^assets\/(android\/|iphone\/)?(.+)/,
  /^lib\/(android\/|ios\/)?(.+)/,
  /^vendor\/(android\/|ios\/)?(.+)/,
  /^themes\/[^/]+\/(?:assets|lib|vendor)\/(android\/|iphone\/)?(.+)/,
];

function widgetId(project: string, folder: string): string {
  try {
    const manifest = fs.readFileSync(path.join(project, 'app/widgets', folder, 'widget.json'), 'utf8');
    return (JSON.parse(manifest) as { id?: string }).id ?? folder;
  } catch {
    // The kit's widgets have no manifest before they are added, and Alloy reports a broken one.
    return folder;
  }
}

/** Widgets are copied after all else, and the themes of their scripts after them. */
function widgetOutput(project: string, file: string): Output | undefined {
  const themed = /^themes\/[^/]+\/widgets\/([^/]+)\/assets\/(.+\.js)$/.exec(file);
  if (themed) return { place: `${themed[1]}/${themed[2]}`, rank: Infinity };
  const [, folder, inner] = /^widgets\/([^/]+)\/(.+)/.exec(file) ?? [];
  if (!folder) return undefined;
  const id = widgetId(project, folder);
  const rank = COPIED.length * 2;
  if (inner === 'widget.json') return { place: `alloy/widgets/${id}/${inner}`, rank };
  const controller = /^controllers\/(android\/|ios\/)?(.+)/.exec(inner);
  if (controller)
    return {
      place: `alloy/widgets/${id}/controllers/${controller[2]}`,
      rank: rank + (controller[1] ? 1 : 0),
    };
  const copied = /^(assets|lib)\/(?:android\/|iphone\/)?(.+\/)?([^/]+)$/.exec(inner);
  // The id goes just before the file's name. A platform's folder has no precedence here: the order is the alphabet's.
  return copied
    ? { place: `${copied[2] ?? ''}${id}/${copied[3]}`, rank: rank + (copied[1] === 'lib' ? 1 : 0) }
    : undefined;
}

function outputOf(project: string, source: string): Output | undefined {
  const file = source.replace(/\.ts$/, '.js');
  for (const [order, pattern] of COPIED.entries()) {
    const [, platform, place] = pattern.exec(file) ?? [];
    if (place) return { place, rank: order * 2 + (platform ? 1 : 0) };
  }
  return widgetOutput(project, file);
}

/** Case is ignored, because the disks of macOS and Windows ignore it. */
export function findShadows(project: string, kitFiles: string[]): Shadow[] {
  const app = path.join(project, 'app');
  const places = new Map<string, { kit: string; rank: number }>();
  for (const kit of kitFiles) {
    const output = outputOf(project, kit);
    if (output) places.set(output.place.toLowerCase(), { kit, rank: output.rank });
  }
  const files = filesUnder(app);
  return files.flatMap((own) => {
    const output = kitFiles.includes(own) ? undefined : outputOf(project, own);
    const rival = output && places.get(output.place.toLowerCase());
    if (!output || !rival) return [];
    const { kit, rank } = rival;
    // Where the disk ignores case, this is the file at the kit's path, which is checked by its content.
    const isAtKitPath =
      own.toLowerCase() === kit.toLowerCase() && !files.includes(kit) && fs.existsSync(path.join(app, kit));
    const isOnlyFolderCase = isAtKitPath && path.basename(own) === path.basename(kit);
    if (isOnlyFolderCase) return [];
    const ownWins = output.rank > rank || (output.rank === rank && (own.endsWith('.ts') || own > kit));
    return [{ own, kit, ownWins }];
  });
}

export const describeShadow = ({ own, kit, ownWins }: Shadow): string =>
  `app/${own} ${ownWins ? 'hides' : 'is hidden by'} the kit's app/${kit}`;

/** Moves a file of the app's to where Alloy does not look, without overwriting an earlier copy. */
export function moveAside(project: string, own: string): Change[] {
  let copy = `${REPLACED}/${own}`;
  for (let count = 2; fs.existsSync(path.join(project, copy)); count++) copy = `${REPLACED}/${own}.${count}`;
  return [
    { file: copy, content: fs.readFileSync(path.join(project, 'app', own)), note: `moved app/${own} to` },
    { file: `app/${own}` },
  ];
}
