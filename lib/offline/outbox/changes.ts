import type { Attributes, Id } from '../../backbone/types';
import { findDeep } from '../store/codec';
import { isKept } from '../store/files';
import { isLocal } from '../store/ids';
import { readRecord, writeRecords, type Stored } from '../store/records';
import { changesOf, isUnborn, type Chain } from './entry';
import { chainOf, commit } from './queue';
import { withoutQuery, type Remote } from './remotes';
import { isDeleted, overlay } from './view';

/** A record before and after something happened to it. Undefined is gone or unknown. */
export interface Transition {
  before?: Attributes;
  after?: Attributes;
  /** It is new, so lists cannot have had it. These are the URLs that it was made under. */
  bornIn?: string[];
}

/** A change to a record as the user sees it. */
export interface Change extends Transition {
  remote: Remote;
  store: string;
  id: Id;
  /** The id that its models know it by. */
  formerId: Id;
  /** The attributes that were unsent and are no more: those given up, and the paths of removed copies. */
  withdrawn: string[];
}

/** How the outbox reaches the lists, which lie above it. */
export const observer = {
  /** What is stored of the server has changed. This runs inside the transaction. */
  stored(_remote: Remote, _store: string, _id: Id, _transition: Transition): void {},
  shown(_change: Change): void {},
  /** The server has taken a write whose result the device cannot work out in full. */
  unsettled(_remote: Remote, _store: string, _deletedId?: Id): void {},
  /** A write's reply has lacked something that a fetch would bring. */
  incomplete(_remote: Remote, _store: string, _id: Id): void {},
  async drained(): Promise<void> {},
};

export const birthplacesOf = (chain: Chain): string[] | undefined =>
  isUnborn(chain)
    ? [chain[0].call.listUrl, chain[0].call.madeIn].flatMap((url) => (url ? withoutQuery(url) : []))
    : undefined;

interface News {
  /** What is stored now, if the caller has just read it. */
  stored?: { record: Stored };
  /** The id that the server has given. */
  id?: Id;
  /** What the server has now. Null if it has deleted the record. */
  record?: Attributes | null;
  /** The record is new, and its create did not go through the outbox. */
  isNew?: boolean;
}

/** Changes a record's entries and what is stored of it in one transaction. The caller shows the result. */
export function alterRecord(
  remote: Remote,
  store: string,
  formerId: Id,
  work: () => void,
  news: News = {},
): Change {
  const { id = formerId } = news;
  const parse = (record: Stored): Attributes | undefined => (record ? remote.parse(record) : undefined);
  const stored = news.stored ? news.stored.record : isLocal(id) ? undefined : readRecord(store, id);
  const record = news.record ? remote.merge(stored, news.record) : news.record;
  const earlier = chainOf(store, formerId);
  const [server, newServer] = [parse(stored), parse(record === undefined ? stored : record)];
  const bornIn = birthplacesOf(earlier) ?? (news.isNew ? [] : undefined);
  const before = news.isNew
    ? undefined
    : overlay(remote, formerId, id === formerId ? server : undefined, earlier);
  commit(() => {
    work();
    if (record === undefined || isLocal(id)) return;
    writeRecords(store, [[id, record]]);
    // A fetch may have stored a new record before its create was answered.
    observer.stored(remote, store, id, { before: bornIn ? undefined : server, after: newServer, bornIn });
  });

  const chain = chainOf(store, id);
  const [unsent, wasUnsent] = [changesOf(chain), changesOf(earlier)];
  const isGone =
    isDeleted(chain) ||
    (!chain.length && (record === null || stored === null || (!newServer && Boolean(bornIn))) && !record);
  // Of a record that is not stored, the outbox still knows what its edits replaced.
  const known =
    newServer ?? remote.withEdits({}, Object.assign({}, ...earlier.map(({ base }) => base).reverse()));
  const after = isGone ? undefined : overlay(remote, id, known, chain);
  const isWithdrawn = (name: string): boolean =>
    record === undefined
      ? !(name in (after ?? {}))
      : !(name in unsent) && findDeep(wasUnsent[name], isKept).length > 0;
  return {
    remote,
    store,
    id,
    formerId,
    before,
    after,
    bornIn: bornIn ?? birthplacesOf(chain),
    withdrawn: Object.keys({ ...before, ...wasUnsent }).filter(isWithdrawn),
  };
}
