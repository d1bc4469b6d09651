import { deliverRecord } from '../backbone/deliver';
import { Backbone, isEqual } from '../backbone/runtime';
import type { Attributes, Id, Model, Options, SyncMethod } from '../backbone/types';
import { core } from '../db';
import { copy, encode, urlWithoutSecrets, withoutSecrets } from './codec';
import { atomically } from './database';
import { isLocal, newKey, newLocalId, serverIdOf, urlWithServerIds, withServerIds } from './ids';
import { follow, lastSeen, unfollow } from './live';
import { findEntry, putEntry, removeEntry, type Entry } from './outbox';
import { remoteOf, type Remote } from './remotes';
import { drainSoon } from './scheduler';
import { reportStatus } from './status';
import { republish, storedView } from './view';

/** The URL that the model has only through its collection or this call, which a later launch could not know. */
function borrowedUrl(remote: Remote, model: Model, options: Options): string | null {
  const withoutId = { ...model.attributes, [remote.idAttribute]: undefined };
  const asNew = Object.assign(Object.create(model) as Model, { attributes: withoutId, id: undefined });
  const real = remote.toolkit.locate(asNew, { url: options.url })();
  // A function in the config may follow the app's state, such as the project that is open.
  const mayChange =
    model.url === Backbone.Model.prototype.url &&
    [remote.config.URL, model.urlRoot].some((each) => typeof each === 'function');
  return !mayChange && remote.ownUrl(withoutId) === real ? null : urlWithoutSecrets(real);
}

/** Records are known by id alone, so two with one id under different URLs would take each other's edits. */
function checkSameRecord(remote: Remote, entry: Entry, model: Model, options: Options): void {
  if (!entry.url || entry.isNew) return;
  let url: string | null = null;
  try {
    url = borrowedUrl(remote, model, options);
  } catch {
    // It has left the collection that gave it its URL.
  }
  if (url && urlWithServerIds(url) !== urlWithServerIds(entry.url))
    throw new Error(
      `offline: ${remote.name} ${entry.id} has unsent work at ${entry.url}, so it cannot also be saved to ${url}`,
    );
}

function blankEntry(remote: Remote, store: string, id: Id, isNew: boolean, url: string | null): Entry {
  return {
    store,
    id,
    isNew,
    url,
    model: remote.name,
    deleted: false,
    changes: {},
    base: {},
    sent: null,
    idempotencyKey: newKey(),
    watermark: null,
    patch: true,
    query: {},
    due: 0,
    hold: 0,
    attempts: 0,
    waitsFor: null,
    error: null,
  };
}

function addEdits(entry: Entry, before: Attributes | undefined, after: Attributes, names: string[]): void {
  for (const name of names) {
    const isFirst = !(name in entry.changes);
    if (before && !entry.isNew && isFirst) entry.base[name] = before[name];
    entry.changes[name] = after[name];
    // An edit that was taken back before it went out is no edit.
    const isTakenBack = !isFirst && name in entry.base && isEqual(entry.base[name], after[name]);
    if (isTakenBack && !(entry.sent && name in entry.sent)) {
      delete entry.changes[name];
      delete entry.base[name];
    }
  }
}

/** Commits a save or destroy to the outbox, which is also the device's copy of the change. */
export function write(method: SyncMethod, model: Model, options: Options): void {
  const remote = remoteOf(model);
  const seen = lastSeen(model);
  // A record stays with the account that it was read as.
  const store = seen?.store ?? remote.store;
  const id = model.isNew() ? newLocalId() : serverIdOf(model.id as Id);
  if (id === '') throw new TypeError('offline: an empty id would address the whole collection');
  const deleting = method === 'delete';
  const after = deleting
    ? {}
    : withServerIds(copy<Attributes>((!model.isNew() && options.patch && options.attrs) || model.attributes));
  remote.dialect?.check(after);

  const before = seen
    ? withServerIds(seen.attributes)
    : model.isNew()
      ? undefined
      : storedView(remote, store, id).attributes;
  const candidates = deleting ? [] : Object.keys({ ...(!options.patch && seen?.attributes), ...after });
  const differs = (from: Attributes | undefined, name: string): boolean =>
    name !== remote.idAttribute && !isEqual(from?.[name], after[name]);
  const edited = candidates.filter((name) => differs(before, name));
  // A value that was passed to `save` is meant, even if this model has missed a change to it.
  const restated = ((options.named ?? []) as string[]).filter(
    (name) => seen && name in after && !edited.includes(name),
  );
  const stored = restated.length ? storedView(remote, store, id).attributes : undefined;
  edited.push(...restated.filter((name) => stored && name in stored && differs(stored, name)));

  const queued = atomically(() => {
    const found = findEntry(store, id);
    if (!found && isLocal(id) && !model.isNew()) {
      if (deleting) return undefined;
      throw new Error(`offline: this ${remote.name} was deleted or discarded before it was sent`);
    }
    if (found?.deleted && found.due !== null && !deleting)
      throw new Error(`offline: this ${remote.name} has been deleted`);
    const entry = found ?? blankEntry(remote, store, id, model.isNew(), borrowedUrl(remote, model, options));
    if (found) checkSameRecord(remote, found, model, options);
    addEdits(entry, before, after, edited);
    // While it is being sent, an entry also holds what went out and what the server had.
    core.checkRowSize('the outbox, with room to send it,', Array(3).fill(encode(entry.changes)));
    const action = deleting ? 'delete' : model.isNew() ? 'create' : 'update';
    if (options.requestMethod)
      entry.methods = { ...entry.methods, [action]: String(options.requestMethod).toUpperCase() };
    Object.assign(entry, {
      deleted: deleting,
      patch: entry.patch && Boolean(options.patch),
      query: { ...entry.query, ...withoutSecrets(options.urlparams) },
    });
    // New work gives a failed or waiting entry another chance, but does not cut a backoff short.
    if (entry.due === null || entry.waitsFor)
      Object.assign(entry, { due: 0, attempts: 0, doubts: 0, waitsFor: null, error: null });

    const hasWork = deleting ? !entry.isNew || entry.sent : entry.isNew || Object.keys(entry.changes).length;
    remote.enlist(store);
    if (hasWork) putEntry(entry);
    else if (found) removeEntry(found);
    return hasWork ? entry : undefined;
  });

  const edits = {
    ...Object.fromEntries(edited.map((name) => [name, after[name]])),
    [remote.idAttribute]: id,
  };
  // What a partly loaded model has never held must not later look unset.
  const held = Object.entries(before ?? {}).filter(([name]) => seen || name in model.attributes);
  const shown = { ...Object.fromEntries(held), ...edits };
  if (deleting) unfollow(model, store, id);
  else follow(model, store, shown, queued);
  drainSoon();
  try {
    if (deleting) options.success?.(null);
    else deliverRecord(model, options, edits, { [remote.idAttribute]: id });
  } finally {
    republish(remote, store, id, id, deleting || queued ? undefined : shown);
    reportStatus();
  }
}
