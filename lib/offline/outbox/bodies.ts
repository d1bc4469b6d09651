import type { Attributes } from '../../backbone/types';
import { isSame, mapDeep, pick } from '../store/codec';
import { isKept, openKept } from '../store/files';
import { withServerIds } from '../store/ids';
import type { Entry } from './entry';
import type { Remote } from './remotes';

export interface Body {
  /** What `toJSON` or the patch gave, before `serialize`. */
  json: Attributes;
  body: unknown;
  isPartial: boolean;
}

const asSent = <T>(value: T): T =>
  mapDeep(withServerIds(value), (part) => (isKept(part) ? openKept(part) : part));

// JSON would leave a removed attribute out, which a partial write reads as unchanged.
const withNulls = (fields: Attributes): Attributes =>
  Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, value ?? null]));

/** The server's fields that differ when these attributes change, however `toJSON` renames or converts them. */
function changedFields(remote: Remote, known: Attributes, changes: Attributes): Attributes {
  const context = { ...remote.defaultsOf(), ...known };
  const after = remote.toJson({ ...context, ...changes }) ?? {};
  // What the device knows may equal the new value and yet be out of date, so that alone proves no field unchanged.
  const without = pick(context, (name) => !(name in changes));
  const befores = [context, without].flatMap((attributes) => remote.toJson(attributes) ?? []);
  const names = Object.keys({ ...befores[0], ...after });
  const changed = names.filter(
    (name) => !befores.length || befores.some((before) => !isSame(after[name], before[name])),
  );
  return Object.fromEntries(changed.map((name) => [name, after[name]]));
}

/** The body that the call would have had online, over the record that the server has. */
export function bodyFor(remote: Remote, entry: Entry, record: Attributes | null = null): Body {
  const known = record ? remote.parse(record) : {};
  const { action, id, call } = entry;
  const [changes, extras] = asSent([entry.changes, entry.extras]) as Attributes[];
  const attributes = action === 'create' ? changes : { ...known, ...changes, [remote.idAttribute]: id };
  const isPartial = action === 'update' && Boolean(call.patch || remote.options.patch);
  const json = isPartial
    ? withNulls({
        ...(call.patch || !remote.hasToJson ? changes : changedFields(remote, known, changes)),
        ...extras,
      })
    : {
        ...(remote.toJson(attributes) ?? remote.toJson({ ...remote.defaultsOf(), ...attributes }) ?? record),
        ...extras,
      };
  const model = remote.standIn(attributes);
  return { json, isPartial, body: remote.toolkit.bodyOf(model, json, { ...call.options }) ?? {} };
}
