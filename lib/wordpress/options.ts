import type { Attributes, Options } from '../backbone/types';
import type { OfflineOptions } from '../rest';

/** A user name and one of its application passwords. */
export interface Credentials {
  username: string;
  password: string;
}

export interface DefinitionOptions {
  /** The site's address, such as https://example.org or https://example.org/blog. */
  site: string;
  /** posts (the default), pages, comments, categories, tags, media, users, or a custom type's REST base. */
  type?: string;
  /** From 1 to 100. Default: 20. */
  perPage?: number;
  /** A function is asked at each request, and may return null while nobody is signed in. */
  auth?: Credentials | (() => Credentials | null | undefined);
  /** `json-api` reads from the older JSON API plugin. Default: rest. */
  api?: 'rest' | 'json-api';
  /** Filters for every list, such as `{ categories: [3] }`. */
  query?: Attributes;
  /** Only these fields, as `_fields`. */
  fields?: string[];
  /** Whether to bring the author, featured image and terms along. Default: true. */
  embed?: boolean;
  /** Default: wp/v2. */
  namespace?: string;
  /** For hosts that block DELETE. Without it, a blocked DELETE is sent again with `?_method=`. */
  methodOverride?: 'header' | 'query';
  /** Keep the records on the device, and queue the writes. */
  offline?: boolean | OfflineOptions;
  /** Milliseconds. Default: 30,000. */
  timeout?: number;
}

const PLURALS: Record<string, string> = {
  post: 'posts',
  page: 'pages',
  comment: 'comments',
  category: 'categories',
  tag: 'tags',
  post_tag: 'tags',
  user: 'users',
  attachment: 'media',
};

export function checkPerPage(perPage: unknown): void {
  if (!Number.isInteger(Number(perPage)) || Number(perPage) < 1 || Number(perPage) > 100) {
    throw new RangeError(`wordpress: a page holds from 1 to 100 records, not ${String(perPage)}`);
  }
}

export type Settings = DefinitionOptions & { type: string; perPage: number; plainUrls: boolean };

export function settingsOf(options: DefinitionOptions): Settings {
  const { site, type = 'posts', perPage = 20, api = 'rest', auth } = options ?? {};
  if (typeof site !== 'string' || !/^https?:\/\/[^/@]+(\/|\?|$)/i.test(site)) {
    throw new TypeError(
      'wordpress: site must be an address such as https://example.org, without a user name or password',
    );
  }
  if (api !== 'rest' && api !== 'json-api')
    throw new TypeError(`wordpress: api must be "rest" or "json-api", not "${String(api)}"`);
  if (auth && typeof auth !== 'function' && !(auth.username && auth.password)) {
    throw new TypeError('wordpress: auth needs a username and a password');
  }
  checkPerPage(perPage);
  return {
    ...options,
    site: site.replace(/(\/index\.php)?\?.*|\/wp-json(\/.*)?$/s, '').replace(/\/+$/, ''),
    type: PLURALS[type] ?? type,
    perPage,
    plainUrls: site.includes('rest_route='),
  };
}

export const credentialsOf = ({ auth }: Settings): Credentials | undefined =>
  (typeof auth === 'function' ? auth() : auth) ?? undefined;

/** A list's query, with `search` as WordPress takes it. An empty search clears an earlier one. */
export const queryOf = (settings: Settings, { search, data }: Options): Attributes => ({
  ...settings.query,
  ...data,
  ...(search !== undefined && { search: search || undefined }),
});
