import { isEqual } from '../backbone/runtime';
import type { Attributes, Model } from '../backbone/types';
import { flatten, fromRaw, isRendering, TEXTS } from './attributes';

const MOST_VERSIONS = 2000;

/** What the server last said of each model, as JSON, which also shows a change made inside an array. */
const baselines = new WeakMap<Model, Record<string, string>>();
/** The same by link and time of change, for a model that is made from another's attributes. */
const versions = new Map<string, Record<string, string>>();

const versionOf = ({ id, link, modified_gmt: modified }: Attributes): string | undefined =>
  link && modified && `${id} ${link} ${modified}`;

function snapshot(attributes: Attributes): Record<string, string> {
  const names = Object.keys(attributes).filter(
    (name) => !/^_(links|embedded)$/.test(name) && !attributes[name]?.apiName,
  );
  return Object.fromEntries(names.map((name) => [name, JSON.stringify(attributes[name])]));
}

export function noteServerCopy(model: Model, attributes: Attributes): void {
  const [copy, version] = [snapshot(attributes), versionOf(attributes)];
  baselines.set(model, { ...baselines.get(model), ...copy });
  if (!version) return;
  const light = Object.entries(copy).filter(([name]) => !TEXTS.some((text) => name.startsWith(text)));
  versions.set(version, Object.fromEntries(light));
  if (versions.size > MOST_VERSIONS) versions.delete(versions.keys().next().value as string);
}

/** A model that is made from a server's attributes, as by `clone`, starts with no edit but those that differ from them. */
export function noteConstruction(model: Model, attributes: Attributes): void {
  const isFromServer = attributes.link !== undefined || TEXTS.some((name) => `${name}Html` in attributes);
  if (baselines.has(model) || !isFromServer || attributes.id === undefined) return;
  const edited = TEXTS.filter(
    (name) => `${name}Html` in attributes && !isRendering(name, attributes[name], attributes),
  );
  const baseline = { ...snapshot(attributes), ...versions.get(versionOf(attributes) ?? '') };
  for (const name of edited) delete baseline[name];
  baselines.set(model, baseline);
}

/** The attributes that a model had from the server, if it had any. */
export function baselineOf(model: Model): Attributes | undefined {
  const baseline = baselines.get(model);
  const revive = (name: string, json?: string): unknown => {
    const value: unknown = json && JSON.parse(json);
    return model.attributes[name]?.getTime && typeof value === 'string' ? new Date(value) : value;
  };
  const { _links, _embedded } = model.attributes;
  return (
    baseline && {
      _links,
      _embedded,
      ...Object.fromEntries(Object.entries(baseline).map(([name, json]) => [name, revive(name, json)])),
    }
  );
}

/** Attributes in the form in which edits are compared: each text raw where that is known, and `meta` by key. */
export function editable(attributes: Attributes): Attributes {
  const result = flatten(attributes);
  for (const name of TEXTS) {
    const raw: unknown = attributes[`${name}Raw`];
    if (typeof raw === 'string') result[name] = fromRaw(name, raw);
  }
  return result;
}

const isSame = (one: unknown, other: unknown): boolean =>
  isEqual(one, other) || (!(one as Attributes)?.apiName && JSON.stringify(one) === JSON.stringify(other));

/**
 * What the user means to write: of `given`, only what differs from `before`, and never a rendering. `whole` is
 * the model's attributes. A new record that is a copy of another gets that one's raw texts.
 */
export function editsIn(given: Attributes, before: Attributes | undefined, whole: Attributes): Attributes {
  const old = flatten(before ?? {});
  const edits = Object.fromEntries(
    Object.entries(flatten(given)).filter(([name, value]) => !(name in old && isSame(value, old[name]))),
  );
  for (const name of TEXTS) {
    const raw: unknown = before ? edits[`${name}Raw`] : whole[`${name}Raw`];
    const isUnedited = !(name in edits) || isRendering(name, edits[name], whole);
    if (isUnedited && typeof raw === 'string' && (!before || `${name}Raw` in old))
      edits[name] = fromRaw(name, raw);
    else if (isUnedited && before) delete edits[name];
    delete edits[`${name}Raw`];
    delete edits[`${name}Html`];
  }
  if (edits.date?.getTime && isNaN(edits.date)) throw new TypeError('wordpress: `date` is an invalid Date');
  if (!before && whole.protected && whole.password === undefined)
    throw new TypeError(
      "wordpress: this is a copy of a post that has a password. Give it a `password`, or '' for none.",
    );
  return edits;
}
