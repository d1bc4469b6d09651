import { isEqual } from '../../backbone/runtime';
import { pick } from '../store/codec';
import { isLocal, newKey } from '../store/ids';
import type { Chain, Entry } from './entry';
import { mentionsIn, refersTo } from './mentions';
import { awaitedIds, mayMergeAcross } from './order';
import { chainOf, claimed, entryAt, lastKey, putEntry, removeEntry } from './queue';
import type { Remote } from './remotes';
import { advance, QUEUED } from './state';

/** An edit is merged only into an entry this near the end, so that a save costs the same in any outbox. */
const REACH = 500;

export const isEmpty = ({ action, changes, extras, call }: Entry): boolean =>
  action === 'update' && !Object.keys(changes).length && !extras && !call.always;

/** Whether nothing of an entry can be on the server. */
const isUnsent = ({ key, state }: Entry): boolean =>
  !claimed.has(key) && state.name !== 'unanswered' && !(state.name === 'failed' && state.uncertain);

function entriesAfter({ key }: Entry): Entry[] | undefined {
  const count = lastKey() - key;
  return count > REACH
    ? undefined
    : Array.from({ length: count }, (_, index) => entryAt(key + index + 1) ?? []).flat();
}

function merged(first: Entry, edit: Entry): Entry {
  const isCreate = first.action === 'create';
  const base = isCreate ? {} : { ...pick(edit.base, (name) => !(name in first.changes)), ...first.base };
  // An edit that was taken back before it went out is no edit.
  const changes = pick(
    { ...first.changes, ...edit.changes },
    (name, value) => !(name in base && isEqual(base[name], value)),
  );
  const { listUrl, formerUrl, patch, query } = first.call;
  return {
    ...first,
    changes,
    base: pick(base, (name) => name in changes),
    extras: (first.extras ?? edit.extras) && { ...first.extras, ...edit.extras },
    call: isCreate
      ? {
          ...first.call,
          ...(edit.call.formerUrl && { url: edit.call.listUrl ?? listUrl, listUrl: edit.call.listUrl }),
        }
      : {
          ...edit.call,
          formerUrl: formerUrl ?? edit.call.formerUrl,
          patch: patch && edit.call.patch,
          query: { ...query, ...edit.call.query },
        },
    mentions: mentionsIn([...first.mentions, ...edit.mentions].map(([name, value]) => ({ [name]: value }))),
  };
}

function mayMerge(remote: Remote, last: Entry, edit: Entry): boolean {
  const isPlain = ({ call }: Entry): boolean => !call.always && !call.formerUrl;
  const sameForm = !remote.hasToJson || Boolean(last.call.patch) === Boolean(edit.call.patch);
  return (
    isUnsent(last) &&
    last.action !== 'delete' &&
    isPlain(last) &&
    isPlain(edit) &&
    sameForm &&
    isEqual(last.call.options, edit.call.options) &&
    !awaitedIds(edit).some(
      (id) => !awaitedIds(last).includes(id) && entriesAfter(last)?.some((other) => other.id === id),
    ) &&
    !JSON.stringify(edit.changes).includes(isLocal(edit.id) ? edit.id : '\0') &&
    Boolean(entriesAfter(last)?.every((between) => mayMergeAcross(edit, between)))
  );
}

function keep(entry: Entry): void {
  if (isEmpty(entry)) removeEntry(entry);
  else putEntry(entry);
}

/** What the user did after a refused entry has not been refused, and may put it right. Returns whether there was any. */
export function foldIntoRefused([first, ...later]: Chain): boolean {
  if (!later.length) return false;
  const removal = later.find(({ action }) => action === 'delete');
  for (const entry of later) if (entry !== removal || first.action === 'create') removeEntry(entry);
  if (!removal)
    keep({ ...later.reduce(merged, first), state: QUEUED, idempotencyKey: newKey(), watermark: undefined });
  else {
    removeEntry(first);
    // The record has stayed where it was.
    const url = [first, ...later].find(({ call }) => call.formerUrl)?.call.formerUrl;
    if (url && first.action !== 'create') putEntry({ ...removal, call: { ...removal.call, url } });
  }
  return true;
}

/** Gives a refused delete's place to the edit that it carried. Returns the delete as it now stands. */
export function releaseEdit({ editCall, ...removal }: Entry): Entry {
  if (!editCall) return removal;
  putEntry({ ...removal, action: 'update', call: editCall, state: QUEUED });
  return putEntry({ ...removal, key: 0, changes: {}, base: {} });
}

/** Queues a failed entry again. A create that was surely refused is a new request, under a new key. */
export function requeue(chain: Chain): void {
  const [entry] = chain;
  // The same body would only be refused again, so the edits since then go with it.
  const isCorrected =
    /^4/.test(`${entry.state.error?.status}`) && !chain.some(({ action }) => action === 'delete');
  if (isCorrected && foldIntoRefused(chain)) return;
  const state = advance(entry.state, { type: 'retry' });
  putEntry({
    ...entry,
    state,
    ...(state.name === 'queued' && { idempotencyKey: newKey(), watermark: undefined }),
  });
}

function enqueueDelete(removal: Entry, chain: Chain): void {
  const [first, last] = [chain[0], chain[chain.length - 1]];
  if (last?.action === 'delete') return;
  const isUnused = (): boolean =>
    Boolean(entriesAfter(first)?.every((other) => chain.includes(other) || !refersTo(other, first)));
  if (first?.action === 'create' && isUnsent(first) && isUnused()) return chain.forEach(removeEntry);
  const isMoot = last?.action === 'update' && isUnsent(last) && !last.call.always && !last.call.formerUrl;
  if (!isMoot || entriesAfter(last)?.length !== 0 || last.extras) return void putEntry(removal);
  // The delete carries the edit, which is sent after all if the delete is refused.
  removeEntry(last);
  putEntry({ ...removal, changes: last.changes, base: last.base, editCall: last.call });
}

/** Adds a call to the outbox, or merges it into its record's last entry where that cannot change the result. */
export function enqueue(remote: Remote, entry: Entry): void {
  const chain = (): Chain => chainOf(entry.store, entry.id);
  const [first] = chain();
  // New work gives a refused entry another chance. An uncertain create waits for the app, as it might be doubled.
  if (first?.state.name === 'failed' && !first.state.uncertain) {
    if (first.action === 'delete') removeEntry(first);
    if (!isEmpty(entry)) putEntry(entry);
    if (first.action !== 'delete' && !foldIntoRefused(chain())) requeue(chain());
    return;
  }
  const [last] = chain().slice(-1);
  if (entry.action === 'delete') enqueueDelete(entry, chain());
  else if (isEmpty(entry)) return;
  else if (last && mayMerge(remote, last, entry)) keep(merged(last, entry));
  else putEntry(entry);
}
