import type { Attributes, Collection, Model, Options } from '../backbone/types';
import type { Abortable, ClientOptions, Dictionary, HeaderMap, RequestOptions, XhrResponse } from '../xhr';

import type { Dialect, OfflineOptions } from './offline';

export type Target = Model | Collection;
export type Lazy<T> = T | ((target: Target) => T);
/** A dotted path into the reply's JSON, or a function of the reply. */
export type Pick = string | ((data: XhrResponse['data'], response: XhrResponse) => unknown);

export interface Paging {
  /** Default: page. `link` follows the Link header's rel="next". */
  type?: 'page' | 'link' | 'cursor';
  /** The query parameter. Default: the type's name. */
  param?: string;
  /** The first page's number. Default: 1. */
  first?: number;
  /** Records a page. A shorter page is the last. */
  size?: number;
  /** Default: per_page. */
  sizeParam?: string;
  /** The number of pages. Default: the X-Total-Pages or X-WP-TotalPages header. */
  pages?: Pick;
  /** The next cursor or, for `link`, a URL in the body. Default for `cursor`: next_cursor. */
  next?: Pick;
}

export interface Sender {
  send(options: RequestOptions): Abortable<XhrResponse>;
}

/** The `config` of a model definition. */
export interface RestConfig {
  adapter?: { type: string; collection_name?: string; idAttribute?: string };
  URL?: Lazy<string>;
  URLPARAMS?: Lazy<Dictionary>;
  headers?: Lazy<HeaderMap>;
  /** Where the records are in the reply. */
  parentNode?: string | ((data: XhrResponse['data'], response: Dictionary, target: Target) => unknown);
  eTagEnabled?: boolean;
  /** Logs each request's method, path and status. */
  debug?: boolean;
  /** Also fire `fetch` after each success, as napp restapi did. */
  fetchEvent?: boolean;
  paging?: Paging | Paging['type'];
  /** Default: 7000. */
  timeout?: number;
  retry?: ClientOptions['retry'];
  methodOverride?: ClientOptions['methodOverride'];
  /** A client from `xhr.create`. */
  client?: Sender;
  /** Keep the records on the device, and queue the writes. */
  offline?: boolean | OfflineOptions;
  dialect?: Dialect;
  /** Makes the body of a write from the attributes. For an update, null means that there is nothing to send. */
  serialize?(attributes: Attributes, model: Model, options: Options): unknown;
}

export const configOf = (target: Target): RestConfig => target.config ?? {};

export const resolve = <T>(value: Lazy<T> | undefined, target: Target): T | undefined =>
  typeof value === 'function' ? (value as (target: Target) => T).call(target, target) : value;

export const atPath = (data: unknown, path: string): unknown =>
  path.split('.').reduce((value, key) => (value as Dictionary | undefined)?.[key], data);
