import { HttpError } from './errors';
import { exchange, type Canceller } from './transport';
import type { RequestOptions, XhrRequest, XhrResponse } from './types';
import { isAbsolute, originOf, resolveUrl } from './url';

const MAX_REDIRECTS = 10;
/** Any other header may be a credential. */
const SAFE_HEADER =
  /^(accept(-language)?|user-agent|range|content-(type|disposition)|x-http-method-override)$/;

/** Follows redirects here, because both platforms would carry credentials to other hosts. */
export async function followRedirects(
  first: XhrRequest,
  given: RequestOptions & { maxSize: number },
  canceller: Canceller,
): Promise<XhrResponse> {
  const redirects: number[] = [];
  for (let request = first, options = given; ;) {
    const response = await exchange(request, options, canceller);
    const { status } = response;
    if (![301, 302, 303, 307, 308].includes(status) || !response.headers.location)
      return { ...response, redirects };

    const next = {
      ...request,
      headers: { ...request.headers },
      url: resolveUrl(request.url, response.headers.location),
    };
    const refuse = (reason: string): never => {
      throw new HttpError(reason, request, response);
    };
    if (redirects.push(status) > MAX_REDIRECTS) refuse('too many redirects');
    if (!isAbsolute(next.url)) refuse('redirected to a URL that is not http or https');
    if (status === 303 ? request.method !== 'HEAD' : status < 303 && request.method === 'POST') {
      next.method = 'GET';
      next.body = undefined;
      delete next.headers['content-type'];
      delete next.headers['x-http-method-override'];
    }
    const [from, to] = [originOf(request.url), originOf(next.url)];
    if (from !== to) {
      if (next.body !== undefined && to !== from.replace('http:', 'https:'))
        refuse(`the body was not sent on to another origin, ${to}`);
      for (const name of Object.keys(next.headers)) if (!SAFE_HEADER.test(name)) delete next.headers[name];
      options = { ...options, beforeOpen: undefined, beforeSend: undefined };
    }
    request = next;
  }
}
