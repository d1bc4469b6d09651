import type { Attributes } from '../backbone/types';
import type { Dialect } from '../rest';
import { HttpError, withQuery } from '../xhr';
import { checked } from './errors';
import type { Settings } from './options';

const UNBATCHED = ['comments', 'media', 'users'];

/** Sends writes through /batch/v1, until the site turns out not to take that. */
export function batcher({ site, type }: Settings): Dialect['batch'] {
  const root = `${site}/wp-json`;
  let batches = !UNBATCHED.includes(type);
  return async (plans, send) => {
    if (!batches || plans.length < 2) return undefined;
    const requests = plans.map(({ method, url, query, body }) => ({
      method,
      path: withQuery(url.slice(root.length), query),
      body,
    }));
    const page = { _fields: undefined, _embed: undefined };
    const reply = await send({ method: 'POST', url: `${root}/batch/v1`, body: { requests }, page }).catch(
      (error: unknown) => {
        if (error instanceof HttpError && [400, 403, 404, 405, 413].includes(error.status)) return undefined;
        throw error;
      },
    );
    const answers: Attributes[] | undefined = reply?.data?.responses;
    if (!reply || answers?.every((answer) => answer?.body?.code === 'rest_batch_not_allowed')) {
      batches = false;
      return undefined;
    }
    if (answers?.length !== plans.length)
      throw new HttpError('the reply is not a batch', reply, { ...reply, status: 502 });
    return answers.map(
      ({ status, body }, index) =>
        async () =>
          // Alone, the delete of a term is sent again with `force`.
          body?.code === 'rest_trash_not_supported'
            ? send(plans[index])
            : checked({
                ...reply,
                ...plans[index],
                status,
                data: body,
                text: JSON.stringify(body),
                headers: {},
              }),
    );
  };
}
