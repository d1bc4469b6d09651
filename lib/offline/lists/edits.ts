import type { Attributes, Model, Options } from '../../backbone/types';
import { isFile } from '../../xhr';
import type { Remote } from '../outbox/remotes';
import { findDeep, isSame, pick } from '../store/codec';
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
  const seen = lastSeen(model)?.attributes;
  const defaults = remote.defaultsOf(model);
  const shown = withServerIds(seen ?? defaults);
  const differs = (from: Attributes, name: string): boolean =>
    !isSame(withServerIds(given[name]), from[name]) || findDeep(given[name], isFile).length > 0;
  const isEdit = (name: string): boolean => {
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
  return {
    changes: Object.fromEntries(names.map((name) => [name, given[name]])),
    base: pick(base, (_, value) => value !== undefined),
  };
}

/** What the app's `toJSON` gives now that it could not give later from the queued attributes alone. */
export function extrasOf(
  remote: Remote,
  model: Model,
  options: Options,
  queued: Attributes,
): Attributes | undefined {
  if (!remote.hasToJson || (options.patch && options.attrs && !model.isNew())) return undefined;
  const json: Attributes = model.toJSON(options) ?? {};
  const later = remote.toJson(queued);
  const defaults = model.isNew() ? {} : remote.defaultsOf(model);
  const names = Object.keys({ ...later, ...json }).filter((name) =>
    later ? !isSame(json[name], later[name]) : !(name in defaults && isSame(json[name], defaults[name])),
  );
  return names.length ? Object.fromEntries(names.map((name) => [name, json[name]])) : undefined;
}
