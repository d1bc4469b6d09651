import type { Hooks, XhrResponse } from '../xhr';

const LIMIT = 50;
/** As JSON, because parse() and models may change what they are given. */
const replies = new Map<string, { etag: string; json: string }>();

/** Makes one read conditional. An ETag is sent only while the reply that it stands for is in memory. */
export function conditional(): { hooks: Hooks; complete(response: XhrResponse): XhrResponse } {
  let key = '';
  let known: { etag: string; json: string } | undefined;
  return {
    hooks: {
      beforeRequest(request) {
        // The headers are part of the key, so that one account never gets another's reply.
        key = JSON.stringify(request);
        known = replies.get(key);
        if (known) request.headers['if-none-match'] ??= known.etag;
      },
    },
    complete(response) {
      const { etag } = response.headers;
      if (response.status === 304) {
        const last = known && (JSON.parse(known.json) as XhrResponse);
        return last ? { ...last, status: 304 } : response;
      }
      replies.delete(key);
      if (etag) replies.set(key, { etag, json: JSON.stringify(response) });
      if (replies.size > LIMIT) replies.delete(replies.keys().next().value as string);
      return response;
    },
  };
}
