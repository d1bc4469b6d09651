import type { Attributes, Id, Model } from '../../backbone/types';
import { guarded } from '../../shared/guarded';
import { hasFailed } from '../outbox/entry';
import { chainOf } from '../outbox/queue';
import { remoteOf } from '../outbox/remotes';
import { decode, encode, isSame, mapDeep, pick } from '../store/codec';
import { keyOf, localIdsInText, withServerIds } from '../store/ids';
import { weakRefs, type Ref } from './weak';

/** Tells the adapter that what is set is no edit by the user. */
export const NO_EDIT = { call: { replied: true } };

/** What each model was last shown or saved as. Only what differs from this is the user's edit. */
const seen = new WeakMap<Model, { store: string; json: string }>();
/** By store and record, and by each local id that a model holds. */
const followers = new Map<string, Set<Ref<Model>>>();
const refTo = weakRefs<Model>(5000);
let sweepAt = 1000;

export function lastSeen(model: Model): { store: string; attributes: Attributes } | undefined {
  const found = seen.get(model);
  return found && { store: found.store, attributes: decode(found.json) };
}

function alive(key: string): Model[] {
  const refs = followers.get(key) ?? new Set();
  for (const ref of refs) if (!ref.deref()) refs.delete(ref);
  if (!refs.size) followers.delete(key);
  return [...refs].map((ref) => ref.deref() as Model);
}

function register(key: string, model: Model): void {
  if (followers.has(key)) alive(key);
  followers.set(key, (followers.get(key) ?? new Set<Ref<Model>>()).add(refTo(model)));
  if (followers.size < sweepAt) return;
  [...followers.keys()].forEach(alive);
  sweepAt = 2 * followers.size + 1000;
}

export const modelsOf = (store: string, id: Id): Model[] =>
  alive(store + keyOf(id)).filter(
    (model) => seen.get(model)?.store === store && String(model.id) === String(id),
  );

export function showState(model: Model, store: string, id: Id): void {
  const chain = chainOf(store, id);
  const state = !chain.length ? 'synced' : hasFailed(chain) ? 'failed' : 'pending';
  if (model.syncState === state) return;
  model.syncState = state;
  guarded(() => model.trigger('syncstate', model, state));
}

/** Notes that a model shows these attributes of its record, over those that it showed before, or its defaults. */
export function follow(model: Model, store: string, attributes: Attributes): void {
  const earlier = lastSeen(model)?.attributes ?? remoteOf(model).defaultsOf(model);
  const json = encode({ ...pick(earlier, (name) => name in model.attributes), ...attributes });
  const id: Id = attributes[model.idAttribute] ?? model.id;
  seen.set(model, { store, json });
  register(store + keyOf(id), model);
  for (const localId of localIdsInText(json)) if (localId !== id) register(localId, model);
  showState(model, store, id);
}

/** Notes that a model has saved the removal of attributes. */
export function forgetAttributes(model: Model, names: string[]): void {
  const last = lastSeen(model);
  if (last && names.length)
    seen.set(model, { ...last, json: encode(pick(last.attributes, (name) => !names.includes(name))) });
}

/**
 * Sets what has changed behind a model's back, sparing the edits that it has not saved. For those, another
 * device's change stays unseen, so that saving them is a conflict.
 */
export function refresh(model: Model, store: string, attributes: Attributes, isOwn: boolean): void {
  const before = lastSeen(model)?.attributes ?? {};
  const changed = pick(attributes, (name, value) => !isSame(value, before[name]));
  const updates = pick(
    changed,
    (name) => name === model.idAttribute || isSame(model.attributes[name], before[name]),
  );
  const seenNow = { ...(isOwn ? changed : updates), [model.idAttribute]: attributes[model.idAttribute] };
  const removed = pick(updates, (_, value) => value === undefined);
  follow(model, store, seenNow);
  guarded(() => {
    if (Object.keys(removed).length) model.set(removed, { ...NO_EDIT, unset: true });
    model.set(mapDeep(pick(updates, (name) => !(name in removed))), { ...NO_EDIT });
  });
}

/** Gives the models that refer to a new record its server id. */
export function replaceLocalId(localId: string): void {
  for (const model of alive(localId)) {
    const last = seen.get(model) as { store: string; json: string };
    seen.set(model, {
      ...last,
      json: encode({ ...withServerIds(decode<Attributes>(last.json)), [model.idAttribute]: model.id }),
    });
    const stale = pick(
      model.attributes,
      (name, value) => name !== model.idAttribute && encode(value).includes(localId),
    );
    guarded(() => model.set(withServerIds(stale), { ...NO_EDIT }));
  }
  followers.delete(localId);
}

/** For models whose work has been cleared or moved to another store. */
export function forgetModels(store: string): void {
  for (const key of [...followers.keys()].filter((each) => each.startsWith(store))) {
    for (const model of alive(key)) showState(model, store, model.id as Id);
    followers.delete(key);
  }
}
