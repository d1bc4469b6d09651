import { resolveUrl, type Dictionary, type XhrResponse } from '../xhr';
import { atPath, configOf, type Paging, type Pick, type Target } from './config';
import type { Plan } from './send';

export function pagingOf(target: Target): (Paging & { param: string }) | undefined {
  const given = configOf(target).paging;
  if (!given) return undefined;
  const { type = 'page', ...rest } = typeof given === 'string' ? { type: given } : given;
  if (!['page', 'link', 'cursor'].includes(type))
    throw new TypeError(`restapi: paging.type must be page, link or cursor, not "${type}"`);
  return { param: type, ...rest, type };
}

/** What the first request adds, unless the app's own parameters say otherwise. */
export function firstPage(paging: Paging & { param: string }): Dictionary {
  return {
    [paging.param]: paging.type === 'page' ? (paging.first ?? 1) : undefined,
    [paging.sizeParam ?? 'per_page']: paging.size,
  };
}

const pick = (from: Pick, response: XhrResponse): unknown =>
  typeof from === 'function' ? from(response.data, response) : atPath(response.data, from);

function nextLink(header = ''): string | undefined {
  for (const [, url, parameters] of header.matchAll(/<([^>]*)>([^<]*)/g)) {
    if (/;\s*rel\s*=\s*("[^"]*\bnext\b|next\b)/i.test(parameters)) return url;
  }
  return undefined;
}

/** The request for the page after `plan`'s, or undefined at the end. */
export function nextPage(
  paging: Paging & { param: string },
  plan: Plan,
  response: XhrResponse,
  count: number,
): Plan | undefined {
  const asked = { ...plan.query, ...plan.page };
  const current = asked[paging.param];
  if (paging.type === 'link') {
    const link = paging.next ? pick(paging.next, response) : nextLink(response.headers.link);
    const url = typeof link === 'string' && link && resolveUrl(response.url, link);
    if (!url || url === response.url) return undefined;
    return { method: 'GET', url, reading: true, linkFrom: plan.linkFrom ?? plan.url };
  }
  if (paging.type === 'cursor') {
    const cursor = pick(paging.next ?? 'next_cursor', response) ?? '';
    return cursor === '' || cursor === false || cursor === current
      ? undefined
      : { ...plan, page: { [paging.param]: cursor } };
  }
  const { headers } = response;
  const pages = Number(
    (paging.pages
      ? pick(paging.pages, response)
      : (headers['x-total-pages'] ?? headers['x-wp-totalpages'])) ?? NaN,
  );
  const page = Number(current) + 1;
  const size = Number(asked[paging.sizeParam ?? 'per_page'] ?? 1);
  const more = isNaN(pages) ? count >= size : page - (paging.first ?? 1) < pages;
  return more ? { ...plan, page: { [paging.param]: page } } : undefined;
}
