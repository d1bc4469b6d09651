import { greet } from '../assumptions/http';
import { rejection, same, type Check } from '../run/check';
import { xhr } from './parts';

export const requestChecks: Check[] = [
  {
    title: 'xhr sends JSON, follows a redirect and names its errors',
    members: [],
    limit: 60_000,
    async run(probe) {
      const api = xhr().create({ baseUrl: await greet(probe), retry: 0, timeout: 8000 });
      const { data } = await api.put('/echo', { title: 'é' }, { headers: { 'User-Agent': 'selftest' } });
      same([data.method, data.body, data.agent], ['PUT', '{"title":"é"}', 'selftest']);
      same((await api.get('/redirect')).redirects, [302]);
      const refusal = await rejection(api.get('/refuse'));
      same([refusal.name, refusal.status, refusal.data], ['HttpError', 422, { reason: 'refused' }]);
      same((await rejection(api.get('/drop'))).name, 'NetworkError');
      same((await rejection(api.get('/slow', { timeout: 500 }))).name, 'TimeoutError');
      same((await rejection(api.get('/bytes', { maxSize: 1000 }))).name, 'SizeError');
    },
  },
];
