import fs from 'node:fs';
import path from 'node:path';
import type { Platform } from '../../platform';

export interface Member {
  kind: 'constant' | 'property' | 'method' | 'module' | 'absent';
  /** That of the value or the result: `array`, a primitive's name, an apiName or something else. */
  type: string;
  readOnly?: boolean;
  only?: Platform;
  /** The first SDK without it. */
  removedIn?: number;
  values?: Record<Platform, string | number>;
}

export interface TypeDescription {
  parent?: string;
  isModule?: boolean;
  members: Record<string, Member>;
}

/** Titanium's types by apiName. The build generates it. */
export type Surface = Record<string, TypeDescription>;

export interface ApiType {
  isModule: boolean;
  /** Its own apiName, and then those that it inherits from. */
  lineage: string[];
  members: Map<string, Member>;
}

let texts: Record<string, string | undefined> | undefined;
const types = new Map<string, ApiType>();

/** A type with all that it inherits. One that Titanium does not describe has no members. */
export function apiType(apiName: string): ApiType {
  let type = types.get(apiName);
  if (type) return type;
  texts ??= JSON.parse(fs.readFileSync(path.join(__dirname, 'titanium.json'), 'utf8')) as Record<
    string,
    string
  >;
  const own = JSON.parse(texts[apiName] ?? '{"members":{}}') as TypeDescription;
  const parent = own.parent ? apiType(own.parent) : undefined;
  type = {
    isModule: own.isModule === true,
    lineage: [apiName, ...(parent?.lineage ?? [])],
    members: new Map(parent?.members),
  };
  for (const [name, member] of Object.entries(own.members)) {
    // A type repeats some inherited members, without their platform.
    type.members.set(name, { only: parent?.members.get(name)?.only, ...member });
  }
  types.set(apiName, type);
  return type;
}
