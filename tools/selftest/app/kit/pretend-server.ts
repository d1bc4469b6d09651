import type { RequestOptions, XhrResponse } from '../../../../lib/xhr';
import type { Native } from '../run/check';
import { xhr } from './parts';

/** A REST API in memory, which takes the place of the model's HTTP client. No request leaves the phone. */
export const pretendServer = { reachable: false, records: new Map<number, Native>(), lastId: 0 };

function reply(method: string, id: number, sent: Native): [status: number, data: unknown] {
  const { records } = pretendServer;
  if (sent?.title === '') return [422, { reason: 'A chore needs a title.' }];
  if (!id && method === 'GET') return [200, [...records.values()]];
  if (id && !records.has(id)) return [404, {}];
  const record = { ...records.get(id), ...sent, id: id || ++pretendServer.lastId };
  if (method === 'DELETE') records.delete(id);
  else records.set(record.id, record);
  return [id ? 200 : 201, record];
}

async function answer({ method = 'GET', url, data: sent, hooks }: RequestOptions): Promise<XhrResponse> {
  const request = { method, url, headers: {} };
  await hooks?.beforeRequest?.(request);
  if (!pretendServer.reachable) throw new (xhr().NetworkError)('out of reach', request);
  const id = Number(/\/(\d+)$/.exec(url)?.[1] ?? 0);
  const [status, data] = reply(method, id, typeof sent === 'string' ? JSON.parse(sent) : sent);
  const text = JSON.stringify(data);
  const response = { ...request, status, text, data: JSON.parse(text), redirects: [] };
  if (status >= 400) throw new (xhr().HttpError)(`status ${status}`, request, response);
  return (await hooks?.afterResponse?.(response)) || response;
}

export const choreDefinition = {
  config: {
    URL: 'https://selftest.invalid/chores',
    adapter: { type: 'restapi', collection_name: 'chore' },
    offline: true,
    client: { send: (options: RequestOptions) => Object.assign(answer(options), { abort() {} }) },
  },
};
