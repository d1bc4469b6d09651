const { DEVICES, start } = require('../support/app');
const { tempDir } = require('../support/cleanup');
const { reply, serve } = require('../support/server');

describe.each(DEVICES)('%s', (_, device) => {
  const site = () =>
    serve(({ path, query, headers }) =>
      path === '/set'
        ? reply(302, '', { 'Set-Cookie': query.cookie, Location: '/' })
        : { cookie: headers.cookie },
    );

  test('a cookie set by a redirect is sent on, by every client, until it is withdrawn', async () => {
    const xhr = (await start(device)).require('xhr');
    const { url } = await site();
    const set = async (cookie) => (await xhr.get(`${url}/set`, { query: { cookie } })).data;
    expect(await set('a=1')).toEqual({ cookie: 'a=1' });
    await set('b=2; Path=/other');
    await set('c=3; Secure');
    await set('d=4; Domain=example.org');
    expect((await xhr.create().get(url)).data).toEqual({ cookie: 'a=1' });
    expect(await set('a=; Max-Age=0')).toEqual({});
  });

  test('only iOS keeps a lasting cookie for the next launch', async () => {
    const { url } = await site();
    const dataDir = tempDir();
    const first = await start({ ...device, dataDir });
    for (const cookie of ['lasting=1; Max-Age=3600', 'passing=1'])
      await first.require('xhr').get(`${url}/set`, { query: { cookie } });
    first.kill();
    const { data } = await (await start({ ...device, dataDir })).require('xhr').get(url);
    expect(data).toEqual(device.platform === 'ios' ? { cookie: 'lasting=1' } : {});
  });
});
