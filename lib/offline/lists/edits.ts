import type { Attributes, Model, Options } from '../../backbone/types';
import { isFile } from '../../xhr';
import type { Remote } from '../outbox/remotes';
import { copy, findDeep, isSame, pick } from '../store/codec';
import { withServerIds } from '../store/ids';
import { lastSeen } from './live-models';

export interface Edits {
  changes: Attributes;
  /** The values that they replace, where those are known. */
  base: Attributes;
}

/** What a save changes in a stored record. `stored` is what the device knows of that. */
export function editsOf(remote: Remote, model: Model, options: Options, stored: Attributes = {}): Edits {
  const given: Attributes = (options.patch && options.attrs) || model.attributes;
  const seen = lastSeen(model)?.attributes ?? remote.dialect?.madeFrom(model);
  const defaults = remote.defaultsOf(model);
  const shown = withServerIds(seen ?? defaults);
  const differs = (from: Attributes, name: string): boolean =>
    !isSame(withServerIds(given[name]), from[name]) || findDeep(given[name], isFile).length > 0;
  const isEdit = (name: string): boolean => {
    // A lone value is meant even if it seems to be there, since the server's may have changed. A whole form is not.
    if (!remote.dialect && options.named?.length === 1 && options.named[0] === name) return true;
    if (seen && differs(shown, name)) return true;
    // A value that was passed to `save` is meant, even if it is the default, or this model has missed a change.
    const isMeant =
      (options.named ?? []).includes(name) || given !== model.attributes || differs(shown, name);
    return isMeant && name in given && (!(name in stored) || differs(stored, name));
  };
  const names = Object.keys({ ...(given === model.attributes && seen), ...given }).filter(
    (name) => name !== remote.idAttribute && isEdit(name),
  );
  // A default that no reply has confirmed is not what the server had.
  const wasShown = (name: string): boolean =>
    seen !== undefined && !isSame(shown[name], defaults[name]) && differs(shown, name);
  const base = Object.fromEntries(names.map((name) => [name, (wasShown(name) ? shown : stored)[name]]));
  const changes = Object.fromEntries(names.map((name) => [name, given[name]]));
  if (!remote.dialect)
    return {
      changes,
      base: pick(base, (name, value) => value !== undefined && !isSame(changes[name], value)),
    };
  const before = { ...stored, ...pick(shown, (name) => !names.includes(name)), ...base };
  const fields = remote.dialect.editsIn(
    changes,
    pick(before, (_, value) => value !== undefined),
    model.attributes,
  );
  return {
    changes: fields,
    base: pick(remote.editable(before), (name, value) => name in fields && value !== undefined),
  };
}

/** What the app's `toJSON` gives now that it could not give later from the queued attributes alone. `known` is the record in the server's terms. */
export function extrasOf(
  remote: Remote,
  model: Model,
  options: Options,
  queued: Attributes,
  known: Attributes,
): Attributes | undefined {
  if (!remote.hasToJson || (options.patch && options.attrs && !model.isNew())) return undefined;
  const json: Attributes = model.toJSON(options) ?? {};
  const later = remote.toJson(queued);
  const defaults = model.isNew() ? {} : remote.defaultsOf(model);
  const names = Object.keys({ ...later, ...json }).filter((name) =>
    later ? !isSame(json[name], later[name]) : !isSame(json[name], (name in known ? known : defaults)[name]),
  );
  return names.length ? Object.fromEntries(names.map((name) => [name, json[name]])) : undefined;
}

/** The attributes that those extras come back as, so that other models of the record show them meanwhile. */
export function attributesIn(remote: Remote, extras: Attributes, known: Attributes): Attributes {
  try {
    const [without, within] = [known, { ...known, ...copy(extras) }].map((record) => remote.parse(record));
    return pick(within, (name, value) => name !== remote.idAttribute && !isSame(value, without[name]));
  } catch {
    return {};
  }
}
