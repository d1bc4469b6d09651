import { isEqual, isRecord } from '../backbone/runtime';
import type { Attributes } from '../backbone/types';
import type { Dialect, Plan } from '../rest';
import { HttpError, withQuery, type XhrResponse } from '../xhr';
import { toFields } from './attributes';
import { credentialsOf, type Settings } from './options';
import { plainText } from './text';

type Send = (plan: Plan) => Promise<XhrResponse>;

const EVERY_STATUS: Record<string, string | undefined> = {
  comments: 'all',
  media: undefined,
  users: undefined,
};
const POST_STATUSES = 'publish,future,draft,pending,private,trash';
/** The fields that WordPress stores as they were sent, give or take markup. */
const IDENTIFYING = [
  'title',
  'content',
  'excerpt',
  'name',
  'username',
  'author_name',
  'post',
  'parent',
  'menu_order',
  'date_gmt',
];
const UNBATCHED = ['comments', 'media', 'users'];

const written = (value: unknown): unknown => (isRecord(value) ? (value.raw ?? value.rendered) : value);
const letters = (value: unknown): string => plainText(String(value ?? '')).replace(/[\s\p{P}]/gu, '');

function belongs(type: string, attributes: Attributes, query: Attributes): boolean {
  const listed = (value: unknown): string[] => String(value).split(',');
  const isPost = !/^(comments|categories|tags|users|media)$/.test(type);
  const statuses = listed(query.status ?? 'publish');
  // A new post without a status is listed everywhere rather than seem lost.
  if (isPost && attributes.status && !statuses.includes('any') && !statuses.includes(attributes.status))
    return false;
  if (
    query.search &&
    !`${attributes.title} ${attributes.name} ${attributes.content}`
      .toLowerCase()
      .includes(String(query.search).toLowerCase())
  )
    return false;
  return ['post', 'parent', 'author', 'categories', 'tags'].every(
    (name) =>
      query[name] === undefined ||
      attributes[name] === undefined ||
      listed(attributes[name]).some((value) => listed(query[name]).includes(value)),
  );
}

/** WordPress has no ETags and ignores Idempotency-Key, but it can list by id and take writes in batches. */
export function dialectFor(settings: Settings, route: string): Dialect {
  const root = `${settings.site}/wp-json`;
  const { type } = settings;
  /** The signed-in user's id, as of the last search for lost creates. */
  let me: unknown;
  let batches = !UNBATCHED.includes(type);

  /** With drafts and raw fields if this user may see them. */
  async function list(query: Attributes, send: Send): Promise<XhrResponse> {
    const ask = (more: Attributes): Promise<XhrResponse> =>
      send({
        method: 'GET',
        url: root + route,
        reading: true,
        page: { _fields: undefined, _embed: undefined, per_page: 100, ...query, ...more },
      });
    if (!credentialsOf(settings)) return ask({});
    return ask({ context: 'edit', status: type in EVERY_STATUS ? EVERY_STATUS[type] : POST_STATUSES }).catch(
      (error: unknown) => {
        if (
          error instanceof HttpError &&
          isRecord(error.data) &&
          (error.status === 400 || error.status === 403)
        )
          return ask({});
        throw error;
      },
    );
  }

  function recordsIn(response: XhrResponse): Attributes[] {
    if (!Array.isArray(response.data))
      throw new HttpError('the reply is not a list', response, { ...response, status: 502 });
    return response.data;
  }

  const whoAmI = (send: Send): Promise<unknown> =>
    send({
      method: 'GET',
      url: `${root}/wp/v2/users/me`,
      reading: true,
      page: { _fields: 'id', _embed: undefined },
    }).then(
      ({ data }) => data?.id,
      (error: unknown) => {
        // Security plugins often close this route.
        if (error instanceof HttpError && [401, 403, 404].includes(error.status)) return undefined;
        throw error;
      },
    );

  const newestFirst = { orderby: 'id', order: 'desc' };

  return {
    patch: true,
    batchSize: 25,
    unique: ['slug', 'name', 'parent', 'status', 'username', 'email'],
    account: () => credentialsOf(settings)?.username,
    matches: (attributes, query) => belongs(type, attributes, query),

    check(attributes) {
      if (type === 'users' && attributes.password)
        throw new TypeError("wordpress: a user's password is never stored, so it cannot be saved offline");
    },

    current: async (ids, send) => recordsIn(await list({ include: ids.join() }, send)),

    holds: (record, field, value) =>
      Object.entries(toFields({ [field]: value })).every(([name, sent]) =>
        isEqual(written(record[name]), sent),
      ),

    watermark: async (send) =>
      recordsIn(await list({ ...newestFirst, per_page: 1, _fields: 'id' }, send))[0]?.id ?? 0,

    async since(watermark, send) {
      me = credentialsOf(settings) && (await whoAmI(send));
      const found: Attributes[] = [];
      for (let page = 1; ; page++) {
        const response = await list({ ...newestFirst, page }, send);
        const newer = recordsIn(response).filter(({ id }) => id > watermark);
        found.push(...newer);
        if (newer.length < 100 || page >= Number(response.headers['x-wp-totalpages'])) return found.reverse();
      }
    },

    isCreatedFrom(record, attributes) {
      const fields = toFields(attributes);
      // A post that was sent with no text is told from others by having none.
      const isBlank = IDENTIFYING.every((name) => fields[name] === undefined);
      const sent: Attributes = isBlank ? { title: '', content: '' } : fields;
      // A comment that names its author belongs to no user.
      const author =
        fields.author ?? (fields.author_name || fields.author_email || fields.author_url ? undefined : me);
      if (author !== undefined && 'author' in record && String(record.author) !== String(author))
        return false;
      return IDENTIFYING.every(
        (name) =>
          sent[name] === undefined ||
          !(name in record) ||
          letters(written(record[name])) === letters(written(sent[name])),
      );
    },

    async batch(plans, send) {
      if (!batches || plans.length < 2) return undefined;
      const requests = plans.map(({ method, url, query, body }) => ({
        method,
        path: withQuery(url.slice(root.length), query),
        body,
      }));
      const reply = await send({
        method: 'POST',
        url: `${root}/batch/v1`,
        body: { requests },
        page: { _fields: undefined, _embed: undefined },
      }).catch((error: unknown) => {
        if (error instanceof HttpError && [400, 403, 404, 405, 413].includes(error.status)) return undefined;
        throw error;
      });
      const answers: Attributes[] | undefined = reply?.data?.responses;
      if (!reply || answers?.every(({ body }) => body?.code === 'rest_batch_not_allowed')) {
        batches = false;
        return undefined;
      }
      if (answers?.length !== plans.length)
        throw new HttpError('the reply is not a batch', reply, { ...reply, status: 502 });
      return answers.map(({ status, body }, index) => ({
        ...reply,
        ...plans[index],
        status,
        data: body,
        text: JSON.stringify(body),
        headers: {},
      }));
    },
  };
}
