import { isAppending } from '../../backbone/deliver';
import { LEGACY } from '../../backbone/runtime';
import type { Attributes, Collection, Id, Options } from '../../backbone/types';
import type { Page, Plan } from '../../rest';
import { chainsIn } from '../outbox/queue';
import { remoteOf } from '../outbox/remotes';
import { drainSoon } from '../outbox/scheduler';
import { touch } from '../store/cache';
import { mapDeep } from '../store/codec';
import { keyOf, unsentIdsIn, urlWithServerIds, withServerIds } from '../store/ids';
import * as pages from '../store/pages';
import { compose, composeFromRecords, type Composed, type Source } from './compose';
import { recogniseCreates, shareReply, takeIn, tryToStore, type Arrival } from './intake';
import { followList, listOf, type LiveList } from './live-lists';
import { follow, lastSeen, NO_EDIT, refresh } from './live-models';
import { nextFromStored, placed, placeOf, storedNext, type Place } from './places';
import { directionOf } from './placing';
import { isOutOfReach } from './read-errors';
import { beginRead, endRead, type Read } from './reads';
import { enlist } from './stored-lists';

/** One fetch of one page: first what is stored, and then what the server says. */
class PageRead {
  private readonly remote = remoteOf(this.collection);
  private readonly store = this.remote.store;
  private readonly place: Place = placeOf(this.remote, this.plan);
  private membership = enlist(this.remote, this.store, this.place.list, this.place);

  constructor(
    private readonly collection: Collection,
    private readonly plan: Plan,
    private readonly options: Options,
    private readonly apply: (page: Page) => void,
  ) {}

  private storedPage(): pages.StoredPage | undefined {
    return pages.readPage(this.store, this.place.list, this.place.number);
  }

  private source(fresh?: Source['fresh']): Source {
    const { remote, store, membership, place } = this;
    return {
      remote,
      store,
      membership,
      fresh,
      isFirst: !place.number,
      moves: pages.readMoves(store, place.list),
    };
  }

  /** From now on the collection and its models follow their records. */
  private follow(records: Attributes[], ids: Id[]): LiveList {
    const { collection, store, place, membership, remote } = this;
    const earlier = listOf(collection);
    const goesOn = earlier?.store === store && isAppending(this.options);
    const list = goesOn ? earlier : { store, place, membership, listed: new Set<string>(), pages: 0 };
    list.pages = Math.max(list.pages, place.number + 1);
    for (const id of ids) list.listed.add(keyOf(id));
    followList(collection, list);
    for (const record of records) {
      const model = collection.get(record[remote.idAttribute]);
      if (model && !(this.options.keepsModels && lastSeen(model))) follow(model, store, record);
    }
    return list;
  }

  private showStored(stored: pages.StoredPage | undefined): void {
    const { collection, options, place, store } = this;
    const earlier = listOf(collection);
    // A refresh need not go back to the stored copy first.
    if (earlier?.store === store && earlier.place.list === place.list && !place.number) return;
    const { records } = compose(this.source(), stored ?? { ids: [], next: null });
    const isOtherAccount = earlier !== undefined && earlier.store !== store;
    if (!isOtherAccount && options.keepsModels) return;
    if (!records.length && !isOtherAccount && (earlier || collection.length)) return;
    collection.stale ||= !place.number;
    const [shown, quiet] = [mapDeep(records), { ...NO_EDIT, silent: options.silent }];
    if (isAppending(options) || !(records.length || collection.length))
      collection.add(shown, { ...quiet, at: options.at, merge: true });
    else if (LEGACY || options.reset) collection.reset(shown, quiet);
    else (collection as Collection & { set(records: unknown, options: Options): void }).set(shown, quiet);
    this.follow(records, stored?.ids ?? []);
  }

  private finish(
    { records, partial, isGuess }: Composed,
    ids: Id[],
    stale: boolean,
    page: Page,
    then?: (list: LiveList) => void,
  ): void {
    const { collection, options, place } = this;
    const flags = {
      stale: stale || (place.number > 0 && Boolean(collection.stale)),
      partial: partial || (place.number > 0 && Boolean(collection.partial)),
    };
    Object.assign(options, flags, { parse: false });
    Object.assign(collection, flags);
    let followed = false;
    const followOnce = (): void => {
      if (followed || options.superseded) return;
      followed = true;
      const list = this.follow(records, ids);
      list.isGuessed ||= isGuess;
      then?.(list);
    };
    // A fetch that the app did not ask for must leave its models, and their unsaved edits, in place.
    for (const record of options.keepsModels ? records : []) {
      const model = collection.get(record[this.remote.idAttribute]);
      if (model) refresh(model, this.store, record, false);
    }
    // The app's callback may save, so the models must be followed before it runs.
    if (options.call) options.call.beforeSuccess = followOnce;
    this.apply({ ...page, payload: page.payload ?? records, records: this.keepPlaces(mapDeep(records)) });
    followOnce();
  }

  /** A record that is not yet sent stays where the app has put it. */
  private keepPlaces(records: Attributes[]): Attributes[] {
    const { collection, remote, store } = this;
    const chains = chainsIn(store);
    if (!chains.size || isAppending(this.options)) return records;
    const places = new Map(collection.models.map(({ id }, index) => [id, index]));
    const placeOfNew = ({ [remote.idAttribute]: id }: Attributes): number | undefined =>
      chains.get(keyOf(id))?.[0].action === 'create' ? places.get(id) : undefined;
    const result = records.filter((record) => placeOfNew(record) === undefined);
    const kept = records.filter((record) => placeOfNew(record) !== undefined);
    for (const record of kept.sort((a, b) => Number(placeOfNew(a)) - Number(placeOfNew(b))))
      result.splice(Number(placeOfNew(record)), 0, record);
    return result;
  }

  private finishFromStore(stale: boolean, isEnd: boolean): void {
    const { plan, place, store } = this;
    const stored = this.storedPage();
    if (!stored && !place.number) {
      const composed = composeFromRecords(this.source(), place.isOpaque);
      return this.finish(composed, [], stale, {});
    }
    const ids = stored?.ids ?? [];
    tryToStore(() => touch(store, [pages.pageKey(place.list, place.number), ...ids.map(keyOf)]));
    const next = isEnd ? undefined : nextFromStored(plan, place, stored?.next);
    this.finish(compose(this.source(), stored ?? { ids, next: null }), ids, stale, { next });
  }

  private arrivalsOf(records: Attributes[]): Arrival[] {
    const { remote, options } = this;
    const arrivals = records.map((record) => {
      const attributes =
        options.parse === false ? record : remote.parse(record, { ...options, collection: this.collection });
      const id = attributes[remote.idAttribute] as Id;
      if (id === null || id === undefined)
        throw new TypeError(`offline: a record of ${remote.name} has no "${remote.idAttribute}"`);
      return [keyOf(id), { id, record, attributes }] as const;
    });
    return [...new Map(arrivals).values()];
  }

  private finishFromServer(read: Read, all: Arrival[], { payload, next }: Page): void {
    const { collection, remote, store, place } = this;
    const { list, number, url, query } = place;
    const arrivals = all.filter(({ id }) => !read.overtaken.has(keyOf(id)));
    const unlike = number ? undefined : this.membership.unlikeIn(all.map(({ attributes }) => attributes));
    if (unlike)
      this.membership = enlist(remote, store, list, {
        url,
        query,
        unlike,
        // A dialect knows its lists' order, so ids that rise or fall do so by chance.
        direction: remote.dialect ? 0 : directionOf(all.map(({ id }) => id)),
      });

    // The reply cannot speak for a record that has unsent work, or whose write has overtaken it.
    const { moves, ...source } = this.source(
      new Map(arrivals.map(({ id, attributes }) => [keyOf(id), attributes])),
    );
    const isSpared = (key: string): boolean => read.overtaken.has(key) || chainsIn(store).has(key);
    const [ids, before] = [all.map(({ id }) => id), this.storedPage()?.ids ?? []];
    const present = new Set(ids.map(keyOf));
    before.forEach((id, index) => present.has(keyOf(id)) || !isSpared(keyOf(id)) || ids.splice(index, 0, id));
    const isWhole = !number && !next;
    const settled = [...moves].flatMap(([key, isIn]) =>
      !read.overtaken.has(key) && (present.has(key) || (!isSpared(key) && (isWhole || (isIn && !number))))
        ? key
        : [],
    );
    const wasIn = [...before.map(keyOf), ...moves.keys()].filter((key) => moves.get(key) !== false);
    const gone = isWhole ? wasIn.filter((key) => !present.has(key) && !isSpared(key)) : [];
    for (const key of settled) moves.delete(key);

    const page = { ids, next: storedNext(next), ...(!number && this.membership.question) };
    const storePage = (): void => {
      pages.writePage(store, list, number, page, before);
      pages.removeMoves(store, list, settled);
      pages.writeMoves(
        store,
        gone.map((key) => [pages.EVERYTHING, key, false]),
      );
    };
    takeIn(remote, store, arrivals, { collection, list, store: storePage });
    const share = (own: LiveList): void =>
      shareReply(collection, { ...own, place, membership: this.membership }, arrivals, gone);
    this.finish(
      compose({ ...source, moves }, page),
      ids,
      false,
      { payload, next: next && placed(next, place) },
      share,
    );
  }

  async run(load: () => Promise<Page>): Promise<void> {
    const { plan, place, store, remote } = this;
    const stored = this.storedPage();
    this.showStored(stored);
    Object.assign(plan, { url: urlWithServerIds(plan.url), query: withServerIds(plan.query) });
    const read = beginRead(store, pages.pageKey(place.list, place.number));
    let page: Page | undefined;
    let arrivals: Arrival[] | undefined;
    try {
      // The server cannot know of a record that it has not been sent.
      page = unsentIdsIn([plan.url, plan.query]).length ? undefined : await load();
      arrivals = page?.records && this.arrivalsOf(page.records);
      if (arrivals && !read.cleared && remote.store === store) recogniseCreates(remote, store, arrivals);
    } catch (error) {
      if (!isOutOfReach(error) || (place.number && !stored)) throw error;
    } finally {
      endRead(read, Boolean(arrivals));
    }
    if (read.cleared || remote.store !== store) return this.apply({});
    if (read.obsolete || !page || !arrivals)
      return this.finishFromStore(!page && !read.obsolete, Boolean(page && place.number && !read.obsolete));
    // The server is within reach, and somebody may have signed in.
    drainSoon();
    this.finishFromServer(read, arrivals, page);
  }
}

export const readPage = async (
  collection: Collection,
  plan: Plan,
  options: Options,
  load: () => Promise<Page>,
  apply: (page: Page) => void,
): Promise<void> => new PageRead(collection, plan, options, apply).run(load);
