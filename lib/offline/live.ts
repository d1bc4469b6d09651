import { isEqual } from '../backbone/runtime';
import { guarded } from '../shared/guarded';
import type { Attributes, Id, Model } from '../backbone/types';
import { copy, decode, encode } from './codec';
import { keyOf, localIdsIn, withServerIds } from './ids';
import type { Entry } from './outbox';

/** What each model was last shown or saved as. Only what differs from this is the user's edit. */
const seen = new WeakMap<Model, { store: string; json: string }>();

/** The models of records with unsent work, which are let go once it is sent. */
const followers = new Map<string, Model[]>();
/** Each fetch may make new models for a record. */
const MOST_FOLLOWERS = 20;

export function lastSeen(model: Model): { store: string; attributes: Attributes } | undefined {
  const found = seen.get(model);
  return found && { store: found.store, attributes: decode(found.json) };
}

function setState(model: Model, entry: Entry | undefined): void {
  const state = !entry ? 'synced' : entry.due === null ? 'failed' : 'pending';
  if (model.syncState === state) return;
  model.syncState = state;
  guarded(() => model.trigger('syncstate', model, state));
}

/** Notes that a model shows these attributes. */
export function follow(model: Model, store: string, attributes: Attributes, entry: Entry | undefined): void {
  seen.set(model, { store, json: encode(attributes) });
  if (entry) {
    const key = store + keyOf(entry.id);
    followers.set(
      key,
      [...(followers.get(key) ?? []).filter((other) => other !== model), model].slice(-MOST_FOLLOWERS),
    );
  }
  setState(model, entry);
}

/** Like `follow`, for a reply, which may leave out attributes that the model has from earlier ones or by default. */
export function followReply(
  model: Model,
  store: string,
  attributes: Attributes,
  entry: Entry | undefined,
): void {
  const { defaults } = model as Model & { defaults?: unknown };
  const earlier =
    lastSeen(model)?.attributes ?? (typeof defaults === 'function' ? defaults.call(model) : defaults);
  const kept = Object.entries(earlier ?? {}).filter(([name]) => name in model.attributes);
  follow(model, store, { ...Object.fromEntries(kept), ...attributes }, entry);
}

/** For a model that Backbone itself is taking out of its collections. */
export function unfollow(model: Model, store: string, id: Id): void {
  followers.set(
    store + keyOf(id),
    (followers.get(store + keyOf(id)) ?? []).filter((other) => other !== model),
  );
}

/** Sets what has changed behind a model's back, sparing the edits that it has not saved. */
function refresh(model: Model, store: string, attributes: Attributes, entry: Entry | undefined): void {
  const before = lastSeen(model)?.attributes ?? {};
  const untouched = Object.entries(attributes).filter(
    ([name]) => name === model.idAttribute || isEqual(model.attributes[name], before[name]),
  );
  const updates = Object.fromEntries(untouched);
  follow(model, store, { ...before, ...updates }, entry);
  guarded(() => model.set(copy(updates)));
}

/** Tells a record's models how it stands now. Without `attributes`, they leave their collections. */
export function publish(
  store: string,
  id: Id,
  attributes: Attributes | undefined,
  entry: Entry | undefined,
): void {
  const key = store + keyOf(id);
  const models = followers.get(key) ?? [];
  followers.delete(key);
  for (const model of models) {
    const { collection } = model;
    // A fetch may have brought the record under its server id before its create was answered.
    const twin = attributes && collection?.get(attributes[model.idAttribute]);
    if (twin && twin !== model) guarded(() => collection?.remove(twin));
    if (attributes) refresh(model, store, attributes, entry);
    else {
      setState(model, entry);
      guarded(() => collection?.remove(model));
    }
  }
}

/** Gives queued records the server id of a new one that they refer to. */
export function publishServerId(localId: string): void {
  for (const model of [...followers.values()].flat()) {
    const last = seen.get(model);
    if (!last?.json.includes(localId)) continue;
    seen.set(model, { ...last, json: encode(withServerIds(decode(last.json))) });
    const stale = Object.entries(model.attributes).filter(
      ([name, value]) => name !== model.idAttribute && localIdsIn(value).length,
    );
    guarded(() => model.set(withServerIds(Object.fromEntries(stale))));
  }
}

export function forgetFollowers(store: string): void {
  for (const [key, models] of followers) {
    if (!key.startsWith(store)) continue;
    followers.delete(key);
    for (const model of models) setState(model, undefined);
  }
}
