import { isAppending } from '../backbone/deliver';
import { isRecord, LEGACY } from '../backbone/runtime';
import type { Attributes, Collection, Id, Model, Options } from '../backbone/types';
import type { Page, Plan } from '../rest';
import * as cache from './cache';
import { atomically } from './database';
import {
  isLocal,
  keyOf,
  localIdsIn,
  localIdsInUrl,
  serverIdOf,
  urlWithServerIds,
  withServerIds,
} from './ids';
import { followReply } from './live';
import { entriesOf, newEntries, type Entry } from './outbox';
import { isListedIn, nextFromStored, placed, placeOf, storePage, type Place } from './pages';
import { beginRead, endRead, type Read } from './races';
import { remoteOf, type Remote } from './remotes';
import { drainSoon } from './scheduler';
import { isGone, isPassing } from './verdicts';
import { overlay, storedView } from './view';

interface Shown {
  id: Id;
  attributes: Attributes;
  entry?: Entry;
}

/** The query that each collection shows, so that a refresh need not go back to the stored copy first. */
const showing = new WeakMap<Collection, string>();

/** A cache that cannot be written, as on a full disk, is no reason to withhold the server's reply. */
function tryToStore(remote: Remote, store: string, write: () => void): void {
  try {
    atomically(() => {
      remote.enlist(store);
      write();
      cache.trim();
    });
  } catch (error) {
    Ti.API.warn(`offline: a reply could not be stored: ${(error as Error).message}`);
  }
}

/** A page's records with the unsent work over them. `fresh` has those that the server has just sent. */
function compose(
  collection: Collection,
  store: string,
  place: Place,
  ids: Id[],
  fresh = new Map<string, Attributes>(),
): Shown[] {
  const remote = remoteOf(collection);
  const stored = cache.readRecords(
    store,
    ids.filter((id) => !fresh.has(keyOf(id))),
  );
  const entries = entriesOf(store, ids);
  const shown = ids.flatMap((id) => {
    const [record, entry] = [stored.get(keyOf(id)), entries.get(keyOf(id))];
    const attributes = overlay(remote, id, fresh.get(keyOf(id)) ?? (record && remote.parse(record)), entry);
    return attributes ? [{ id, attributes, entry } as Shown] : [];
  });
  for (const entry of place.number ? [] : newEntries(store)) {
    const { id } = entry;
    const attributes = overlay(remote, id, undefined, entry);
    if (!attributes || !isListedIn(remote, entry, attributes, place)) continue;
    const index = collection.models.indexOf(collection.get(id) as Model);
    shown.splice(index >= 0 ? index : remote.config.paging ? 0 : shown.length, 0, { id, attributes, entry });
  }
  return shown;
}

function followAll(collection: Collection, store: string, shown: Shown[]): void {
  for (const { id, attributes, entry } of shown) {
    const model = collection.get(id);
    if (model) followReply(model, store, attributes, entry);
  }
}

function showAtOnce(collection: Collection, options: Options, records: Attributes[]): void {
  const { silent, at } = options;
  if (isAppending(options)) collection.add(records, { silent, at, merge: true });
  else if (LEGACY || options.reset) collection.reset(records, { silent });
  else
    (collection as Collection & { set(records: unknown, options: Options): void }).set(records, { silent });
}

/** The ids of a reply, with the records that it cannot know of or that have unsent work kept in their places. */
function reconcile(store: string, read: Read, replied: Id[]): Id[] {
  const ids = [...new Map(replied.map((id) => [keyOf(id), id])).values()];
  const present = new Set(ids.map(keyOf));
  const before = cache.readPage(store, read.key)?.ids ?? [];
  const unsent = entriesOf(
    store,
    before.filter((id) => !present.has(keyOf(id))),
  );
  before.forEach((id, index) => {
    if (!present.has(keyOf(id)) && (unsent.has(keyOf(id)) || read.overtaken.has(keyOf(id))))
      ids.splice(index, 0, id);
  });
  return ids;
}

export async function readPage(
  collection: Collection,
  plan: Plan,
  options: Options,
  load: () => Promise<Page>,
  apply: (page: Page) => void,
): Promise<void> {
  const remote = remoteOf(collection);
  const { store, idAttribute } = remote;
  const place = placeOf(remote, plan);
  const key = cache.pageKey(place.digest, place.number);
  const finish = (stale: boolean, shown: Shown[], page: Page): void => {
    const [before, records] = [collection.stale, shown.map(({ attributes }) => attributes)];
    collection.stale = options.stale = stale || (place.number > 0 && before);
    let followed = false;
    const followOnce = (): void => {
      if (!followed && !options.superseded) followAll(collection, store, shown);
      followed = true;
    };
    // The app's callback may save, so the models must be followed before it runs.
    if (options.call) options.call.beforeSuccess = followOnce;
    apply({ ...page, payload: page.payload ?? records, records });
    followOnce();
  };

  const first = cache.readPage(store, key);
  if (!first && !place.number) {
    // The records made on this device are confirmed into the pages that are stored.
    tryToStore(remote, store, () =>
      cache.writePage(store, key, { ids: [], next: null, url: place.url, query: place.query }),
    );
  }
  if (showing.get(collection) !== store + key) {
    const shown = compose(collection, store, place, first?.ids ?? []);
    const otherAccount = !(showing.get(collection) ?? store).startsWith(store);
    if (shown.length || otherAccount) {
      collection.stale ||= !place.number;
      showAtOnce(
        collection,
        options,
        shown.map(({ attributes }) => attributes),
      );
      followAll(collection, store, shown);
    }
  }
  if (!place.number) showing.set(collection, store + key);

  Object.assign(plan, { url: urlWithServerIds(plan.url), query: withServerIds(plan.query) });
  // The server cannot know of a record that it has not been sent.
  const asksOfUnsent = localIdsInUrl(plan.url).length > 0 || localIdsIn(plan.query).length > 0;
  const read = beginRead(store, key);
  let page: Page | undefined;
  try {
    page = asksOfUnsent ? undefined : await load();
  } catch (error) {
    if (!isPassing(error) || (place.number && !first)) throw error;
  } finally {
    endRead(read, Boolean(page?.records));
  }
  const parse = options.parse !== false;
  options.parse = false;
  if (read.cleared || remote.store !== store) return apply({});

  if (read.obsolete || !page?.records) {
    const stored = cache.readPage(store, key);
    if (stored) tryToStore(remote, store, () => cache.touch(store, key, stored.ids));
    const next =
      page && place.number && !read.obsolete ? undefined : nextFromStored(plan, place, stored?.next);
    return finish(!page && !read.obsolete, compose(collection, store, place, stored?.ids ?? []), { next });
  }
  // The server is within reach, and somebody may have signed in.
  drainSoon();
  const { records, next } = page;
  const parsed = records.map((record) => (parse ? remote.parseCopy(record, options) : record));
  const replied = parsed.map((attributes) => attributes[idAttribute] as Id);
  if (replied.some((id) => id === null || id === undefined))
    throw new TypeError(`offline: a record of ${remote.name} has no "${idAttribute}"`);
  const usable = [...replied.keys()].filter((index) => !read.overtaken.has(keyOf(replied[index])));
  const ids = reconcile(store, read, replied);
  const shown = compose(
    collection,
    store,
    place,
    ids,
    new Map(usable.map((index) => [keyOf(replied[index]), parsed[index]])),
  );
  tryToStore(remote, store, () => {
    cache.writeRecords(
      store,
      usable.map((index) => [replied[index], records[index]]),
    );
    storePage(store, place, ids, next);
  });
  finish(false, shown, { payload: page.payload, next: next && placed(next, place) });
}

export async function readModel(
  model: Model,
  options: Options,
  load: () => Promise<unknown>,
  apply: (payload: unknown, record?: Attributes) => void,
): Promise<void> {
  const remote = remoteOf(model);
  const { store } = remote;
  // A model that its URL alone identifies is stored under the id that the server gives it.
  let id = model.isNew() ? undefined : serverIdOf(model.id as Id);
  const first = id === undefined ? undefined : storedView(remote, store, id);
  if (first?.attributes) {
    model.stale = true;
    model.set(first.attributes, { silent: options.silent });
    followReply(model, store, first.attributes, first.entry);
  }

  const read = beginRead(store, keyOf(id ?? model.cid));
  let record: unknown;
  try {
    record = isLocal(id) ? undefined : await load();
  } catch (error) {
    if (isGone(error) && id !== undefined)
      tryToStore(remote, store, () => cache.removeRecord(store, id as Id));
    if (!isPassing(error)) throw error;
  } finally {
    endRead(read, isRecord(record));
  }
  if (read.cleared || remote.store !== store) return apply(null);

  const fresh = isRecord(record) ? remote.parseCopy(record, options) : undefined;
  id = id === undefined ? fresh?.[remote.idAttribute] : serverIdOf(id);
  model.stale = options.stale = !fresh;
  if (id === undefined) return apply(record, fresh);
  const known = id;
  const usable = read.obsolete || read.overtaken.has(keyOf(id)) ? undefined : fresh;
  if (usable) tryToStore(remote, store, () => cache.writeRecords(store, [[known, record as Attributes]]));
  const { attributes: stored, entry } = storedView(remote, store, id);
  const attributes = usable ? overlay(remote, id, usable, entry) : stored;
  if (attributes) followReply(model, store, attributes, entry);
  options.parse = false;
  apply(attributes ?? null, attributes);
}
