import { deliverRecord, deliverRecords, isAppending } from '../backbone/deliver';
import { handled } from '../backbone/runtime';
import type { Attributes, Collection, Model, Options } from '../backbone/types';
import { withQuery, type XhrResponse } from '../xhr';
import type { Target } from './config';
import { takeTicket } from './order';
import { firstPage, nextPage, pagingOf } from './paging';
import { payloadOf, recordOf, recordsOf, single } from './replies';
import { send, type Flight, type Plan } from './send';
import { locate } from './urls';

interface Pages {
  next?: Plan;
  /** The options of the fetch that `next` continues. Undefined until one has arrived. */
  options?: Options;
  /** The ids of the last page, to notice a server that ignores paging. */
  lastIds?: string;
  /** Counts the fetches that replace the rows. A page belongs to one of them. */
  round: number;
  refreshing?: Promise<unknown>;
  loading?: Promise<Collection>;
}

const REPEATED = [
  'url',
  'urlparams',
  'data',
  'search',
  'requestMethod',
  'headers',
  'timeout',
  'beforeOpen',
  'beforeSend',
];
const allPages = new WeakMap<Collection, Pages>();

function pagesOf(collection: Collection): Pages {
  if (!allPages.has(collection)) allPages.set(collection, { round: 0 });
  return allPages.get(collection) as Pages;
}

export function planRead(target: Target, options: Options): Plan {
  const method = String(options.requestMethod ?? 'GET').toUpperCase();
  const url = locate(target, options)();
  const { data, urlparams } = options;
  if (method !== 'GET') return { method, url, query: urlparams, body: data, reading: true };
  if (typeof data === 'string') return { method, url: withQuery(url, data), query: urlparams, reading: true };
  return { method, url, query: { ...data, ...urlparams }, reading: true };
}

export async function readModel(model: Model, options: Options, flight: Flight): Promise<void> {
  const ticket = takeTicket(model);
  const response = (options.response = await send(model, planRead(model, options), options, flight));
  const payload = single(payloadOf(model, response, true));
  if (ticket.isStale()) return deliverRecord(model, Object.assign(options, { superseded: true }), payload);
  const record = recordOf(model, payload, response, options, true);
  ticket.apply();
  deliverRecord(model, options, payload, record);
}

/** Notes where the next page is. */
function advance(
  collection: Collection,
  plan: Plan,
  options: Options,
  response: XhrResponse,
  records: Attributes[] | undefined,
): void {
  const pages = pagesOf(collection);
  const paging = pagingOf(collection);
  // An empty reply to a refresh keeps the rows, and so their paging.
  if (!records && !options.nextPage && pages.options) return;
  const { idAttribute } = collection.model.prototype;
  const ids = records?.map((record) => record[idAttribute]).join('');
  const repeats = options.nextPage && ids && ids === pages.lastIds;
  pages.next = paging && records && !repeats ? nextPage(paging, plan, response, records.length) : undefined;
  pages.lastIds = ids;
  pages.options = repeatable(options);
  collection.hasMore = Boolean(pages.next);
}

const repeatable = (options: Options): Options =>
  Object.fromEntries(Object.entries(options).filter(([name]) => REPEATED.includes(name)));

async function readPage(collection: Collection, options: Options, flight: Flight): Promise<void> {
  const pages = pagesOf(collection);
  const paging = pagingOf(collection);
  const { round } = pages;
  const appending = isAppending(options);
  const ticket = takeTicket(collection);
  const plan: Plan = options.nextPage ?? planRead(collection, options);
  if (paging && !options.nextPage) plan.query = { ...firstPage(paging), ...plan.query };

  const response = (options.response = await send(collection, plan, options, flight));
  const payload = payloadOf(collection, response, true);
  if (ticket.isStale() || (options.nextPage && round !== pages.round)) {
    return deliverRecords(collection, Object.assign(options, { superseded: true }), payload);
  }
  const records = recordsOf(collection, payload, response, options);
  advance(collection, plan, options, response, records);
  if (!appending && records) ticket.apply();
  deliverRecords(collection, options, payload, records);
}

export function readCollection(collection: Collection, options: Options, flight: Flight): Promise<void> {
  const pages = pagesOf(collection);
  const reading = readPage(collection, options, flight);
  if (isAppending(options)) return reading;
  collection.fetchOptions = repeatable(options);
  pages.round++;
  pages.loading = undefined;
  const done = (): unknown => pages.refreshing === refreshing && (pages.refreshing = undefined);
  const refreshing: Promise<unknown> = (pages.refreshing = reading.then(done, done));
  return reading;
}

/** Appends the next page. One page loads at a time, after any fetch that is under way, and none past the end. */
export function fetchNext(this: Collection, options: Options = {}): Promise<Collection> {
  const pages = pagesOf(this);
  const finish = (): Collection => {
    options.success?.call(options.context, this, null, options);
    return this;
  };
  const fail = (error: unknown): never => {
    options.error?.call(options.context, this, error, options);
    throw error;
  };
  if (pages.refreshing) return handled(pages.refreshing.then(() => fetchNext.call(this, options)));
  if (pages.loading) return handled(pages.loading.then(finish, fail));
  if (!pages.options) return this.fetch({ ...this.fetchOptions, ...options });
  if (!pages.next) return Promise.resolve().then(finish);

  // Cleared before the callbacks run, so that they can ask for the page after.
  const then =
    (callback: Options['success']) =>
    (...args: unknown[]): unknown => {
      if (pages.loading === loading) pages.loading = undefined;
      return callback?.apply(options.context, args);
    };
  const loading: Promise<Collection> = (pages.loading = this.fetch({
    ...pages.options,
    ...options,
    nextPage: pages.next,
    add: true,
    remove: false,
    reset: false,
    success: then(options.success),
    error: then(options.error),
  }));
  return loading;
}
