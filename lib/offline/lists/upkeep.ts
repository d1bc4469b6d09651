import type { Collection, Id } from '../../backbone/types';
import { Channel, Paused } from '../outbox/channel';
import type { Mention } from '../outbox/entry';
import { isGone, isPassing, isUnauthorized } from '../outbox/failures';
import { means, mentionsIn, namedBy, type Target } from '../outbox/mentions';
import { chainOf, chainsIn, failedIn } from '../outbox/queue';
import { currentStores, remoteOf, type Remote } from '../outbox/remotes';
import { keyOf, unsentIdsIn } from '../store/ids';
import { allRecords } from '../store/records';
import { takeIn } from './intake';
import { listOf, liveLists, type LiveList } from './live-lists';
import { noteGone } from './read-model';
import { beginRead, endRead } from './reads';

const LONGEST_CHECKED = 500;
const FOREIGN_KEY = /(_id|Id)$|^(parent|owner)/;

/** The deleted records whose consequences have not been looked into. */
let deleted: Target[] = [];
const incomplete = new Map<Remote, Set<Id>>();
const waiting = new WeakSet<Collection>();
let isWakeDue = false;
let running: Promise<void> | undefined;

/** The server has done more than the device knows: it has deleted a record, or made one without telling its id. */
export function noteUnsettled(remote: Remote, store: string, id?: Id): void {
  if (id !== undefined) deleted.push({ store, model: remote.name, id });
  else for (const [, list] of liveLists(store)) list.isUnsure = true;
}

export function noteIncomplete(remote: Remote, store: string, id: Id): void {
  if (remote.store === store) incomplete.set(remote, (incomplete.get(remote) ?? new Set<Id>()).add(id));
}

async function complete(remote: Remote, ids: Id[]): Promise<void> {
  const { store, dialect, idAttribute } = remote;
  const read = beginRead(store, '');
  try {
    const records = (await dialect?.complete(ids, new Channel(remote, store).send)) ?? [];
    const arrivals = records.map((record) => ({
      id: record[idAttribute],
      record,
      attributes: remote.parse(record),
    }));
    if (!read.cleared)
      takeIn(
        remote,
        store,
        arrivals.filter(({ id }) => !read.overtaken.has(keyOf(id))),
      );
  } catch (error) {
    // After a refusal, only the next fetch can bring them.
    const mayWorkLater = error instanceof Paused || isPassing(error) || isUnauthorized(error);
    if (mayWorkLater && !read.cleared) for (const id of ids) noteIncomplete(remote, store, id);
  } finally {
    endRead(read, false);
  }
}

/** The server may be within reach again. */
export function noteWake(): void {
  isWakeDue = true;
}

/** A server may delete what refers to a deleted record, or only clear the reference. One of each kind is asked for. */
async function followCascade(remote: Remote, store: string, targets: Target[]): Promise<void> {
  const groups = new Map<string, { id: Id; url?: string }[]>();
  const byId = new Map<string, Target[]>();
  for (const target of targets) byId.set(`${target.id}`, [...(byId.get(`${target.id}`) ?? []), target]);
  const isCut = (mention: Mention): boolean =>
    Boolean(byId.get(mention[1])?.some((target) => means(mention, target))) &&
    (FOREIGN_KEY.test(mention[0]) || namedBy(mention[0]).length > 0);
  for (const record of allRecords(store).values()) {
    const cut = mentionsIn([record]).find(isCut);
    const attributes = cut && record && remote.parse(record);
    if (!attributes || chainOf(store, attributes[remote.idAttribute]).length) continue;
    if (!groups.has(cut[0])) groups.set(cut[0], []);
    groups.get(cut[0])?.push({ id: attributes[remote.idAttribute], url: remote.ownUrl(attributes) });
  }
  for (const group of groups.values()) {
    const [{ id, url }] = group;
    try {
      if (url && remote.options.readFirst !== false)
        takeIn(remote, store, [{ id, ...(await new Channel(remote, store).read(url, id)) }]);
    } catch (error) {
      if (isGone(error)) {
        for (const each of group) noteGone(remote, store, each.id);
        deleted.push(...group.map((each) => ({ store, model: remote.name, id: each.id })));
        continue;
      }
    }
    for (const [collection, list] of liveLists(store))
      list.isUnsure ||= group.some((each) => collection.get(each.id));
  }
}

async function refresh(collection: Collection, list: LiveList): Promise<void> {
  if (!collection.stale && !list.isUnsure) return;
  await collection.fetch({ ...collection.fetchOptions, keepsModels: true });
  // The server cannot place a record that it has refused, however often it is asked.
  const now = listOf(collection);
  if (now && !collection.stale && failedIn(now.store) === chainsIn(now.store).size && failedIn(now.store))
    now.isGuessed = false;
}

async function refreshAfterLoading(collection: Collection, list: LiveList): Promise<void> {
  if (waiting.has(collection)) return;
  waiting.add(collection);
  await Promise.allSettled([collection.loading]);
  waiting.delete(collection);
  await refresh(collection, list);
}

async function catchUp(): Promise<void> {
  while (deleted.length && Ti.Network.online) {
    const targets = deleted;
    deleted = [];
    for (const [store, remote] of currentStores()) await followCascade(remote, store, targets);
  }
  for (const [remote, [...ids]] of [...incomplete]) {
    incomplete.delete(remote);
    while (ids.length) await complete(remote, ids.splice(0, 100));
  }
  const wakes = isWakeDue;
  isWakeDue = false;
  const due = liveLists().filter(([collection, list]) => {
    const waitedForId = JSON.stringify(list.place).includes('local-');
    // A refresh starts again at the first page, so it is worth it only for a short list.
    const isShort = list.pages === 1 && !collection.hasMore && collection.length <= LONGEST_CHECKED;
    list.isUnsure ||=
      list.isGuessed &&
      isShort &&
      !collection.comparator &&
      chainsIn(list.store).size === failedIn(list.store);
    const isDue = list.isUnsure || (collection.stale && (wakes || waitedForId));
    return (
      isDue &&
      list.store === remoteOf(collection).store &&
      !unsentIdsIn([list.place.url, list.place.query]).length
    );
  });
  if (!due.length || !Ti.Network.online) return;
  // A fetch that has just called back still counts as loading.
  if (due.some(([collection]) => collection.loading))
    await new Promise<void>((resolve) => setTimeout(resolve, 0));
  const busy = due.filter(([collection]) => collection.loading);
  // The app's own fetch may be slow, and must hold up neither a flush nor the other lists.
  void Promise.allSettled(busy.map((each) => refreshAfterLoading(...each)));
  // A failure has been told to each collection's own listeners.
  await Promise.allSettled(due.map((each) => busy.includes(each) || refresh(...each)));
}

/** After the outbox's turn, brings the lists up to date with what only the server can tell. */
export function keepUp(): Promise<void> {
  return (running = running?.then(catchUp, catchUp) ?? catchUp());
}
