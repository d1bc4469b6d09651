import { isRecord } from '../backbone/runtime';
import type { Sender } from '../rest';
import * as xhr from '../xhr';
import { checked, codeOf, explain } from './errors';
import { addMissingTerms, highestIdOf, isTermWithoutTrash, leftBehindBy, noteIds } from './follow-ups';
import { authorizationOf, checkPerPage, credentialsOf, type Settings } from './options';
import { asUpload } from './upload';

type Send = (options: xhr.RequestOptions) => Promise<xhr.XhrResponse>;

/** For each site that has answered: whether it needs `?rest_route=`. */
const usesPlainUrls = new Map<string, boolean>();

/** Runs several requests as one that can be aborted. */
export function asOneRequest(
  steps: (send: Send) => Promise<xhr.XhrResponse>,
): xhr.Abortable<xhr.XhrResponse> {
  let current: xhr.Abortable<xhr.XhrResponse> | undefined;
  let aborted = false;
  const promise = steps((options) => {
    current = xhr.send(options);
    if (aborted) current.abort();
    return current;
  });
  const abort = (): void => {
    aborted = true;
    current?.abort();
  };
  return Object.assign(promise, { abort });
}

const isFromHost = (error: unknown, statuses: number[]): boolean =>
  error instanceof xhr.HttpError && statuses.includes(error.status) && !isRecord(error.data);

/** Sends requests for `site/wp-json/...` in whatever way this site can take them. */
export function siteClient(settings: Settings): Sender {
  const { site } = settings;
  const root = `${site}/wp-json`;

  function styled(request: xhr.RequestOptions, plain: boolean): xhr.RequestOptions {
    if (!plain || !request.url.startsWith(`${root}/`)) return request;
    return { ...request, url: `${site}/?rest_route=${request.url.slice(root.length).replace('?', '&')}` };
  }

  async function inEitherStyle(send: Send, request: xhr.RequestOptions): Promise<xhr.XhrResponse> {
    const known = settings.plainUrls || usesPlainUrls.get(site);
    if (known !== undefined || !request.url.startsWith(`${root}/`))
      return send(styled(request, known ?? false));
    const answers = (plain: boolean, asked: xhr.RequestOptions): Promise<xhr.XhrResponse> =>
      send(styled(asked, plain)).then((response) => (usesPlainUrls.set(site, plain), response));
    try {
      return await answers(false, request);
    } catch (error) {
      const gotPage = error instanceof xhr.ParseError;
      if (!gotPage && !isFromHost(error, [404])) throw error;
      if (gotPage && request.method !== 'GET') {
        // The write may have been stored. It is sent again only if this site has no /wp-json at all.
        const index = { url: `${root}/`, query: { _fields: 'name' }, responseType: 'json' as const };
        await answers(false, index)
          .catch(() => answers(true, index))
          .catch(() => {});
        if (!usesPlainUrls.get(site)) throw error;
      }
      return answers(true, request);
    }
  }

  async function exchange(send: Send, given: xhr.RequestOptions): Promise<xhr.XhrResponse> {
    const { per_page: perPage } = Object(given.query);
    if (perPage !== undefined) checkPerPage(perPage);
    const credentials = xhr.originOf(given.url) === xhr.originOf(site) ? credentialsOf(settings) : undefined;
    const authorization = credentials && authorizationOf(credentials);
    const request: xhr.RequestOptions = {
      ...given,
      // WordPress takes updates as POST, which no host blocks.
      method: /^(PUT|PATCH)$/.test(given.method ?? '') ? 'POST' : (given.method ?? 'GET'),
      headers: { authorization, ...given.headers },
      responseType: 'json',
      timeout: given.timeout ?? settings.timeout,
      methodOverride: given.methodOverride ?? settings.methodOverride,
    };
    try {
      return await inEitherStyle(send, request)
        .catch((error: unknown) => {
          if (request.method !== 'DELETE' || request.methodOverride || !isFromHost(error, [403, 405, 501]))
            throw error;
          return inEitherStyle(send, { ...request, methodOverride: 'query' });
        })
        .then(checked);
    } catch (error) {
      if (error instanceof xhr.HttpError && /^rest_\w+_invalid_page_number$/.test(codeOf(error))) {
        return {
          status: 200,
          headers: error.headers,
          text: '',
          data: null,
          url: request.url,
          method: 'GET',
          redirects: [],
        };
      }
      throw explain(error, Boolean(credentials));
    }
  }

  async function withFollowUps(send: Send, request: xhr.RequestOptions): Promise<xhr.XhrResponse> {
    const ask: Send = (more) => exchange(send, { headers: { accept: 'application/json' }, ...more });
    const before = { time: Date.now(), highestId: highestIdOf(settings) };
    try {
      const response = await exchange(send, settings.type === 'media' ? asUpload(request) : request);
      noteIds(settings, response);
      await addMissingTerms(settings, response, ask);
      return response;
    } catch (error) {
      if (await isTermWithoutTrash(request, error, ask))
        return exchange(send, { ...request, query: { ...Object(request.query), force: true } });
      const createdId = await leftBehindBy(settings, request, error, ask, before);
      throw createdId ? Object.assign(error as Error, { createdId }) : error;
    }
  }

  return { send: (options) => asOneRequest((send) => withFollowUps(send, options)) };
}
