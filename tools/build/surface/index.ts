import type { Member, Surface } from '../../simulator/broad/api/surface';
import type { Platform } from '../../simulator/platform';
import { ADDED, ADDED_VIEWS, REMOVED } from './changes';
import { isConstantName, readDeclarations } from './declarations';
import { ONLY_ON, PLATFORM_MODULES } from './platforms';
import { knownValue } from './values';

/** Made-up numbers start above the real ones of their group. */
const FIRST_MADE_UP = 1000;

const words = (text: string): string[] => text.match(/\S+/g) ?? [];

/** The members that a pattern names. One that names none is a slip in the lists, and stops the build. */
function membersLike(surface: Surface, apiName: string, pattern: string): Member[] {
  const like = new RegExp(`^${pattern.replaceAll('*', '\\w*')}$`);
  const found = Object.entries(surface[apiName]?.members ?? {}).filter(([name]) => like.test(name));
  if (!found.length) throw new Error(`Titanium's API has nothing like ${apiName}.${pattern}`);
  return found.map(([, member]) => member);
}

function applyChanges(surface: Surface): void {
  for (const [apiName, entries] of Object.entries(ADDED)) {
    surface[apiName] ??= { parent: ADDED_VIEWS.includes(apiName) ? 'Ti.UI.View' : 'Ti.Proxy', members: {} };
    for (const entry of words(entries)) {
      const [, name, call, type] = /^(\w+)(\(\))?:?(.*)$/.exec(entry)!;
      let member: Member = { kind: 'property', type, readOnly: true };
      if (call) member = { kind: 'method', type: type || 'void' };
      else if (isConstantName(name)) member = { kind: 'constant', type: 'number' };
      surface[apiName].members[name] = member;
    }
  }
  for (const [path, sdk] of Object.entries(REMOVED)) {
    const [, apiName, name] = /^(.+)\.(.+)$/.exec(path)!;
    for (const member of membersLike(surface, apiName, name)) member.removedIn = sdk;
  }
}

function markPlatforms(surface: Surface): void {
  for (const platform of ['android', 'ios'] as const) {
    for (const [apiName, patterns] of Object.entries(ONLY_ON[platform]))
      for (const member of words(patterns).flatMap((pattern) => membersLike(surface, apiName, pattern)))
        member.only = platform;
  }
  for (const { members } of Object.values(surface)) {
    for (const [name, member] of Object.entries(members))
      if (member.kind === 'module') member.only ??= PLATFORM_MODULES[name];
  }
}

function giveValues(surface: Surface): void {
  for (const [apiName, { members }] of Object.entries(surface)) {
    const constants = Object.entries(members).filter(([, { kind }]) => kind === 'constant');
    constants.forEach(([name, member], index) => {
      const valueOn = (platform: Platform): string | number =>
        knownValue(platform, apiName, name) ?? (member.type === 'string' ? name : FIRST_MADE_UP + index);
      member.values = { android: valueOn('android'), ios: valueOn('ios') };
    });
  }
}

/** The simulator's description of Titanium, with each type as JSON text, so that a launch parses only those it uses. */
export function describeTitanium(): Record<string, string> {
  const surface = readDeclarations();
  applyChanges(surface);
  markPlatforms(surface);
  giveValues(surface);
  return Object.fromEntries(
    Object.entries(surface).map(([apiName, type]) => [apiName, JSON.stringify(type)]),
  );
}
