import { LEGACY } from '../../backbone/runtime';
import type { Attributes, Collection, Id, Model } from '../../backbone/types';
import { guarded } from '../../shared/guarded';
import type { Change } from '../outbox/changes';
import { remoteOf } from '../outbox/remotes';
import { mapDeep } from '../store/codec';
import { isLocal, keyOf } from '../store/ids';
import { follow, modelsOf, refresh, replaceLocalId, showState } from './live-models';
import { Membership } from './membership';
import type { Place } from './places';
import { directionOf, placeAmong } from './placing';
import { weakRefs, type Ref } from './weak';

/** What a fetched collection stands for. It must not refer to the collection. */
export interface LiveList {
  store: string;
  place: Place;
  membership: Membership;
  /** The keys of the records that the server has put in it, shown or not. */
  listed: Set<string>;
  pages: number;
  /** Only the server can tell how it should look now. */
  isUnsure?: boolean;
  /** The order is the kit's guess, which the server can check once it has all the work. */
  isGuessed?: boolean;
}

const states = new WeakMap<Collection, LiveList>();
const refs = new Set<Ref<Collection>>();
const refTo = weakRefs<Collection>(20);

export const listOf = (collection: Collection): LiveList | undefined => states.get(collection);

export function followList(collection: Collection, list: LiveList): void {
  states.set(collection, list);
  refs.add(refTo(collection));
  liveLists();
}

export function liveLists(store?: string): [Collection, LiveList][] {
  return [...refs].flatMap((ref) => {
    const collection = ref.deref();
    if (!collection) refs.delete(ref);
    const list = collection && states.get(collection);
    return list && (!store || list.store === store) ? [[collection, list] as [Collection, LiveList]] : [];
  });
}

function indexFor(collection: Collection, list: LiveList, models: Model[], record: Attributes): number {
  const rows = { length: models.length, at: (index: number) => models[index].attributes };
  const { index, isGuess } = placeAmong(
    remoteOf(collection),
    list.membership,
    rows,
    record,
    Boolean(collection.hasMore),
  );
  list.isGuessed ||= isGuess;
  return index;
}

/** Adds a record, where the server had it if it has been in the list before. */
export function join(collection: Collection, list: LiveList, id: Id, record: Attributes): void {
  const keys = list.listed.has(keyOf(id)) && !list.membership.order ? [...list.listed] : undefined;
  const neighbour = keys
    ?.slice(0, keys.indexOf(keyOf(id)))
    .reverse()
    .find((key) => collection.get(key.slice(2)));
  const at = keys
    ? collection.models.indexOf(collection.get(neighbour?.slice(2) ?? '') as Model) + 1
    : indexFor(collection, list, collection.models, record);
  const model = new collection.model(mapDeep(record), { collection });
  follow(model, list.store, record);
  if (collection.comparator) return void collection.add(model);
  if (!LEGACY) return void collection.add(model, { at });
  // Backbone 0.9.2 would go through the whole collection to find the one model to announce.
  collection.add(model, { at, silent: true });
  if (collection.models[at] === model) model.trigger('add', model, collection, { at, index: at });
}

function keepSorted(collection: Collection, list: LiveList, model: Model, { before, after }: Change): void {
  if (collection.comparator || !before || !after || !list.membership.compare(before, after)) return;
  const others = collection.models.filter((other) => other !== model);
  others.splice(indexFor(collection, list, others, after), 0, model);
  if (others.every((other, index) => other === collection.models[index])) return;
  collection.models = others;
  collection.trigger('sort', collection, {});
}

/** A new record was placed before it had an id, and perhaps by the app. */
function checkPlace(collection: Collection, list: LiveList, model: Model): void {
  if (list.isGuessed || collection.length < 2) return;
  const { membership } = list;
  const index = collection.models.indexOf(model);
  const around = collection.models.slice(Math.max(0, index - 2), index + 3);
  const ids = around.flatMap(({ id }) => (id === undefined || isLocal(id) ? [] : id));
  list.isGuessed = membership.order
    ? around.some((other, at) => at && membership.compare(around[at - 1].attributes, other.attributes) > 0)
    : !membership.question.direction || directionOf(ids) !== membership.question.direction;
}

function showIn(collection: Collection, list: LiveList, change: Change): void {
  const { id, before, after } = change;
  const model = collection.get(id);
  const returns = !before && after && list.listed.has(keyOf(id)) && list.membership.admits(after);
  // A fetch may have brought a new record as it was first sent, which later edits have taken out of this list.
  const isLeftOver = id !== change.formerId && after && !list.membership.admits(after);
  const belongs = !isLeftOver && (returns || list.membership.after(change));
  if (model && belongs === false && (before || !after || change.bornIn)) collection.remove(model);
  else if (model && id !== change.formerId) checkPlace(collection, list, model);
  else if (model) keepSorted(collection, list, model, change);
  else if (belongs && after) join(collection, list, id, after);
}

/** Brings every live model and collection up to date with a record. `isOwn` if this device made the change. */
export function show(change: Change, isOwn = true, except?: Collection, destroyed?: Model): void {
  const { store, id, formerId, after, withdrawn } = change;
  const lists = liveLists(store).filter(([collection]) => collection !== except);
  const inLists = lists.flatMap(([collection]) => collection.get(formerId) ?? []);
  const models = new Set([
    ...modelsOf(store, formerId),
    ...(id === formerId ? [] : modelsOf(store, id)),
    ...inLists,
  ]);
  // Backbone itself takes a destroyed model out of its collections, and fires `destroy` on them.
  if (destroyed) models.delete(destroyed);
  const lost = Object.fromEntries(withdrawn.map((name) => [name, undefined]));
  for (const model of models) {
    const { collection } = model;
    // A fetch may have brought the record under its server id before its create was answered.
    const twin = String(model.id) !== String(id) && collection?.get(id);
    if (twin) guarded(() => collection?.remove(twin));
    if (after) refresh(model, store, { ...lost, ...after }, isOwn);
    else {
      showState(model, store, id);
      guarded(() => collection?.remove(model));
    }
  }
  const isNewId = isLocal(formerId) && id !== formerId;
  if (isNewId) replaceLocalId(formerId);
  for (const [collection, list] of lists)
    if (!destroyed || collection.get(id) !== destroyed) guarded(() => showIn(collection, list, change));
  if (!isNewId) return;
  for (const [collection, list] of liveLists()) {
    if (!JSON.stringify(list.place).includes(formerId)) continue;
    list.membership = new Membership(remoteOf(collection), list.membership.question);
  }
}
