import { Backbone, isCollection } from '../backbone/runtime';
import type { Attributes, Collection, Model, Options } from '../backbone/types';
import { HttpError, type RequestOptions, type XhrResponse } from '../xhr';
import { define, type Definition } from './definition';
import { queryOf, type Settings } from './options';
import { asOneRequest } from './site';
import { plainText } from './text';

/** The plugin's method and the reply's key for each list that is not one of posts. */
const INDEXES: Record<string, [method: string, key: string] | undefined> = {
  pages: ['get_page_index', 'pages'],
  categories: ['get_category_index', 'categories'],
  tags: ['get_tag_index', 'tags'],
  users: ['get_author_index', 'authors'],
};

const FILTERS = ['search', 'category', 'tag', 'author', 'date'];

async function read(
  send: (options: RequestOptions) => Promise<XhrResponse>,
  request: RequestOptions,
): Promise<XhrResponse> {
  if (request.method !== 'GET') throw new TypeError('wordpress: api "json-api" only reads');
  const failure = (reply: Pick<XhrResponse, 'status' | 'headers' | 'text' | 'data'>): HttpError =>
    new HttpError(String(reply.data.error), { method: 'GET', url: request.url }, reply);
  // Older versions send their errors with status 200.
  const response = await send(request).catch((error: HttpError) => {
    throw error.data?.status === 'error' ? failure(error) : error;
  });
  if (response.data?.status === 'error') throw failure(response);
  return response;
}

function toAttributes(record: Attributes): Attributes {
  const attributes = { ...record };
  for (const name of ['title', 'excerpt']) {
    if (typeof record[name] !== 'string' || `${name}Html` in record) continue;
    attributes[name] = plainText(record[name]);
    attributes[`${name}Html`] = record[name];
  }
  if (record.author?.name) attributes.authorName = plainText(record.author.name);
  // Times are asked for with their offset. One without it is in the site's unknown zone, and stays text.
  for (const name of ['date', 'modified']) {
    if (/T.*[+-]\d\d:\d\d$/.test(record[name])) attributes[name] = new Date(record[name]);
  }
  return attributes;
}

function listQuery(options: Options, settings: Settings): Attributes {
  const { json: _previous, ...query } = queryOf(settings, options);
  const filter = FILTERS.find((name) => query[name] || query[`${name}_id`] || query[`${name}_slug`]);
  if (filter && filter !== 'search' && filter !== 'date' && query[filter]) {
    query[`${filter}_${typeof query[filter] === 'number' ? 'id' : 'slug'}`] = query[filter];
    delete query[filter];
  }
  const method =
    filter === 'search' ? 'get_search_results' : filter ? `get_${filter}_posts` : 'get_recent_posts';
  return { json: INDEXES[settings.type]?.[0] ?? method, ...query };
}

export function jsonApiDefinition(settings: Settings): Definition {
  const { site, type, perPage, fields, timeout } = settings;
  if (type === 'comments' || type === 'media')
    throw new TypeError(`wordpress: api "json-api" cannot list ${type}`);
  const index = INDEXES[type];
  const one = type === 'pages' ? 'page' : 'post';
  const config: Definition['config'] = {
    adapter: { type: 'restapi', collection_name: type },
    URL: `${site}/`,
    offline: settings.offline,
    URLPARAMS: {
      date_format: 'c',
      post_type: index || type === 'posts' ? undefined : type,
      include: fields && ['id', ...fields].join(),
    },
    client: {
      send: (request) =>
        asOneRequest((send) => read(send, { ...request, timeout: request.timeout ?? timeout })),
    },
    paging: index ? undefined : { type: 'page', size: perPage, sizeParam: 'count', pages: 'pages' },
    parentNode: (data, _response, target) =>
      data[isCollection(target) ? (index?.[1] ?? 'posts') : one] ?? data,
  };
  const model = {
    url(this: Model): string {
      return `${site}/?json=get_${one}&id=${encodeURIComponent(String(this.id))}`;
    },
    parse: toAttributes,
  };
  const collection = {
    fetch(this: Collection, options: Options = {}): unknown {
      return Backbone.Collection.prototype.fetch.call(this, {
        ...options,
        search: undefined,
        data: listQuery(options, settings),
      });
    },
  };
  return define(config, model, collection);
}
