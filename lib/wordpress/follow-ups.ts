import type { Attributes } from '../backbone/types';
import type { Plan } from '../rest';
import type { HttpError, RequestOptions, XhrResponse } from '../xhr';
import { termListsOf } from './embeds';
import { codeOf, mayHaveInserted } from './errors';
import { likeness } from './likeness';
import { Listing } from './listing';
import type { Settings } from './options';

type Ask = (request: RequestOptions) => Promise<XhrResponse>;

/** Before 6.3, WordPress embeds no more than this many terms of a taxonomy. */
const EMBEDDED_TERMS = 10;
/** WordPress's times are in whole seconds, and the web server's clock may be another. */
const CLOCK_SLACK = 2000;

/** For each site and type, the highest id in any reply since the app started. */
const highestIds = new Map<string, number>();

export const highestIdOf = ({ site, type }: Settings): number => highestIds.get(`${site} ${type}`) ?? 0;

export function noteIds(settings: Settings, { data }: XhrResponse): void {
  const ids = ([data].flat() as Attributes[]).map((record) => Number(record?.id) || 0);
  highestIds.set(`${settings.site} ${settings.type}`, Math.max(highestIdOf(settings), ...ids));
}

/** Adds the terms that the embeds have left out. A failure leaves the reply as it was. */
export async function addMissingTerms({ site }: Settings, { data }: XhrResponse, ask: Ask): Promise<void> {
  for (const record of [data].flat() as Attributes[]) {
    const lists = record?._embedded?.['wp:term'] ? termListsOf(record) : [];
    for (const [index, { route, ids, embedded }] of lists.entries()) {
      if (
        !route ||
        embedded.length < EMBEDDED_TERMS ||
        (ids ? ids.length <= embedded.length : embedded.length > EMBEDDED_TERMS)
      )
        continue;
      const terms: Attributes[] = [];
      for (let page = 1; terms.length === (page - 1) * 100; page++) {
        const query = { per_page: 100, page, context: 'embed' };
        const more: unknown = (await ask({ url: `${site}/wp-json${route}`, query }).catch(() => undefined))
          ?.data;
        if (Array.isArray(more)) terms.push(...more);
      }
      if (terms.length > embedded.length) record._embedded['wp:term'][index] = terms;
    }
  }
}

/** A term has no trash, and only the record tells whether a custom type is a taxonomy. */
export async function isTermWithoutTrash(
  request: RequestOptions,
  error: unknown,
  ask: Ask,
): Promise<boolean> {
  if (
    request.method !== 'DELETE' ||
    codeOf(error) !== 'rest_trash_not_supported' ||
    Object(request.query).force === false
  )
    return false;
  const found = await ask({ url: request.url, query: { _fields: 'taxonomy' } }).catch(() => undefined);
  return typeof found?.data?.taxonomy === 'string';
}

/**
 * The id of the record that a refused create has left behind. A plugin may refuse before or after the insert, so
 * the record must be newer than any that the app knew `before`, and must date from the time of the request.
 */
export async function leftBehindBy(
  settings: Settings,
  request: RequestOptions,
  error: unknown,
  ask: Ask,
  before: { time: number; highestId: number },
): Promise<number | undefined> {
  const { url, method, data, headers } = request;
  // The outbox has its own, surer way to find out.
  const isQueued = headers?.['idempotency-key'] !== undefined;
  if (method !== 'POST' || isQueued || !url.endsWith(`/${settings.type}`) || !mayHaveInserted(error))
    return undefined;
  const send = ({ url: address, page }: Plan): Promise<XhrResponse> => ask({ url: address, query: page });
  const listing = new Listing(settings, url);
  const refusedAt = Date.parse((error as HttpError).headers.date) || Date.now();
  const longest = Date.now() - before.time + CLOCK_SLACK;
  try {
    const me = await listing.whoAmI(send);
    const newest = (await listing.latest(send)).find(
      ({ id, author }) => id > before.highestId && (author === undefined || author === me),
    );
    const age = refusedAt - Date.parse(`${newest?.modified_gmt ?? newest?.date_gmt}Z`);
    const isFresh = age < longest || (isNaN(age) && /meta/.test((error as HttpError).text));
    // The fields are WordPress's already, so that a title must not be escaped again.
    const texts = Object.entries(Object(data)).map(([name, raw]) => [
      name,
      name === 'title' || name === 'excerpt' || name === 'name' ? { raw } : raw,
    ]);
    return newest && isFresh && likeness(newest, Object.fromEntries(texts), me, true) ? newest.id : undefined;
  } catch {
    return undefined;
  }
}
