import { DEFAULTS, startCall } from './call';
import type { Renewal } from './renewal';
import { mergeHeaders } from './request';
import type { Abortable, ClientOptions, RequestOptions, XhrResponse } from './types';

type Extras = Omit<RequestOptions, 'url' | 'method'>;
type Data = XhrResponse['data'];
type Reading = <T = Data>(url: string, options?: Extras) => Abortable<XhrResponse<T>>;
type Writing = <T = Data>(url: string, data?: unknown, options?: Extras) => Abortable<XhrResponse<T>>;

export interface Client {
  /** Sends any request: `method` and `url` are among the options. */
  send<T = Data>(options: RequestOptions): Abortable<XhrResponse<T>>;
  /** Sends a GET. */
  get: Reading;
  /** Sends a DELETE. */
  delete: Reading;
  /** Sends a POST with a body. */
  post: Writing;
  /** Sends a PUT with a body. */
  put: Writing;
  /** Sends a PATCH with a body. */
  patch: Writing;
  /** A new client that starts from this one's defaults. */
  create(defaults?: ClientOptions): Client;
}

function merge<T extends ClientOptions>(defaults: ClientOptions, options: T): T {
  const given = Object.entries(options ?? {}).filter(([, value]) => value !== undefined);
  const hooks = { ...defaults.hooks, ...options?.hooks };
  const [first, second] = [defaults.hooks?.beforeRequest, options?.hooks?.beforeRequest];
  if (first && second) {
    hooks.beforeRequest = async (request) => {
      await first(request);
      await second(request);
    };
  }
  return {
    ...defaults,
    ...(Object.fromEntries(given) as T),
    headers: mergeHeaders(defaults.headers, options?.headers),
    // They are joined when the request is built, so that a bad value rejects rather than throws.
    query: [defaults.query ?? [], options?.query ?? []].flat(),
    hooks,
  };
}

export function createClient(defaults: ClientOptions = DEFAULTS, renewal: Renewal = {}): Client {
  const send: Client['send'] = (options) =>
    startCall(merge(defaults, options) as RequestOptions & typeof DEFAULTS, renewal);
  const reading =
    (method: string): Reading =>
    (url, options) =>
      send({ ...options, method, url });
  const writing =
    (method: string): Writing =>
    (url, data, options) =>
      send({ data, ...options, method, url });
  return {
    send,
    get: reading('GET'),
    delete: reading('DELETE'),
    post: writing('POST'),
    put: writing('PUT'),
    patch: writing('PATCH'),
    // A client that inherits the hook shares its renewals too.
    create: (more = {}) =>
      createClient(
        merge(defaults, more),
        defaults.hooks?.unauthorized && !more.hooks?.unauthorized ? renewal : {},
      ),
  };
}
