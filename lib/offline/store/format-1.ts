import type { Attributes } from '../../backbone/types';
import { decode, encode, isSame, pick } from './codec';

interface Row {
  due: number | null;
  hold: number;
  attempts: number;
  json: string;
}

/** A create that leads back to itself through its references must go without them at first. */
function circularFields(entry: Attributes, later: Attributes[]): string[] {
  const names = (value: unknown, other: Attributes): boolean => encode(value).includes(other.id);
  const leading = [entry];
  for (const target of leading)
    leading.push(
      ...later.filter(
        (other) => other.isNew && !leading.includes(other) && names([other.changes, other.url], target),
      ),
    );
  return Object.keys(entry.changes).filter((name) =>
    leading.some((other) => names(entry.changes[name], other)),
  );
}

/**
 * Format 1 had one row for all of a record's unsent work, at the place of its first edit. Each becomes up to three
 * calls: what went out unanswered, what was edited since, and the delete. Returns rows of store, key and JSON.
 */
export function upgradeEntries(rows: Row[]): string[][] {
  const entries = rows.map(({ json, ...columns }): Attributes => ({ ...decode(json), ...columns }));
  const inPlace: Attributes[] = [];
  const last: Attributes[] = [];
  const creates = entries.filter(({ isNew }) => isNew);
  for (const old of entries) {
    const {
      store,
      model,
      id,
      isNew,
      changes,
      base,
      sent,
      due,
      hold,
      attempts,
      error,
      idempotencyKey,
      watermark,
    } = old;
    const doubts = isNew && sent ? Math.min(2, Math.max(1, old.doubts ?? 0)) : 0;
    let state: Attributes =
      due === null
        ? { name: 'failed', uncertain: doubts > 0, attempts, error }
        : { name: sent ? 'unanswered' : 'queued', due: hold, hold, doubts, attempts, error };
    const add = (list: Attributes[], action: string, more: Attributes): void => {
      const call = {
        method: old.methods?.[action],
        patch: old.patch,
        query: old.query,
        listUrl: old.url ?? undefined,
      };
      list.push({ store, model, id, action, changes: {}, base: {}, call, state, ...more });
      state = { name: 'queued', due: 0, hold: 0, attempts: 0, error: null };
    };
    const refersOn = isNew && !sent && encode(changes).includes('local-');
    const circular = refersOn ? circularFields(old, creates.slice(creates.indexOf(old) + 1)) : [];
    const first: Attributes = sent ?? pick(changes, (name) => !circular.includes(name));
    const rest = pick(changes, (name, value) => !(name in first && isSame(first[name], value)));
    if (isNew)
      add(inPlace, 'create', {
        changes: first,
        idempotencyKey, // Format 1 noted 0 when the newest record was one that the user could not see.
        watermark: watermark || undefined,
      });
    else if (!old.deleted)
      add(inPlace, 'update', { changes: first, base: pick(base, (name) => name in first) });
    // When these were made is not known, and only the end is sure to be late enough.
    if (old.deleted) add(isNew || Object.keys(changes).length ? last : inPlace, 'delete', {});
    else if (Object.keys(rest).length)
      add(inPlace, 'update', { changes: rest, base: pick({ ...base, ...first }, (name) => name in rest) });
  }
  return [...inPlace, ...last].map((entry) => [entry.store, `r:${entry.id}`, encode(entry)]);
}
