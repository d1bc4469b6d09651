const { fileIn } = require('../../support/servers/files');
const { ALL_SENT, LOST_REPLY, NEVER_ARRIVES, ONE_FAILED } = require('./phone');
const { offlinePhoneOf, phoneOf, stored, watchNew } = require('./phone');

const PIXEL =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==';

module.exports = (wordpress) => {
  async function bytesOf({ source_url: url }) {
    const response = await fetch(wordpress.site + new URL(url).pathname);
    return Buffer.from(await response.arrayBuffer()).toString('base64');
  }
  const queue = (phone, name, attributes = {}) =>
    new phone.Model().upload(fileIn(phone.app, name, PIXEL), attributes, { queue: true });

  test('a picture is titled by its own name, and takes a long description', async () => {
    const { app, Model } = await phoneOf(wordpress, 'author', { type: 'media' });
    expect((await new Model().upload(fileIn(app, 'Фото.png', PIXEL))).get('title')).toBe('Фото');
    const description = 'Долгий рассказ. '.repeat(1000).trim();
    const { id } = await new Model().upload(fileIn(app, '写真.png', PIXEL), {
      description,
      alt_text: 'A & B',
    });
    expect(await stored(wordpress, id, 'media')).toMatchObject({
      title: { raw: '写真' },
      description: { raw: description },
      alt_text: 'A & B',
    });
  });

  test.each(['android', 'ios'])(
    'a queued picture survives a kill on %s, and becomes featured',
    async (platform) => {
      const made = await watchNew(wordpress, 'media');
      const phone = await offlinePhoneOf(wordpress, 'author', { type: 'media' });
      await phone.launch({ platform, online: false });
      const file = fileIn(phone.app, 'Гавань.png', PIXEL);
      const media = await new phone.Model().upload(file, { caption: 'Boats & gulls' }, { queue: true });
      file.deleteFile();
      const post = await new (phone.define().Model)().save({ title: 'Harbour', featured_media: media.id });

      await phone.launch({ platform, online: false });
      phone.define();
      expect(await phone.sync()).toEqual(ALL_SENT);
      const pictures = await made();
      expect(pictures).toMatchObject([{ title: { raw: 'Гавань' }, caption: { raw: 'Boats &amp; gulls' } }]);
      expect(await bytesOf(pictures[0])).toBe(PIXEL);
      expect((await stored(wordpress, await phone.offline.serverIdOf(post.id))).featured_media).toBe(
        pictures[0].id,
      );
    },
  );

  test.each([
    ['loses its reply', LOST_REPLY, {}],
    ['has a title and loses its reply', LOST_REPLY, { title: 'Pier & beach' }],
    ['never arrives', NEVER_ARRIVES, {}],
  ])('a queued picture that %s is one attachment', async (_, fault, attributes) => {
    const made = await watchNew(wordpress, 'media');
    const phone = await offlinePhoneOf(wordpress, 'author', { type: 'media' });
    const media = await queue(phone, 'my pier.png', attributes);
    await phone.syncWith(fault);
    expect(await phone.sync()).toEqual(ALL_SENT);
    expect(await made()).toMatchObject([{ id: media.id }]);
  });

  test("a contributor's queued picture fails, and without queue an upload needs the network", async () => {
    const phone = await offlinePhoneOf(wordpress, 'contributor', { type: 'media' });
    await expect(new phone.Model().upload(fileIn(phone.app, 'now.png', PIXEL))).rejects.toThrow();
    expect(phone.offline.status().pending).toBe(0);
    await queue(phone, 'later.png');
    expect(await phone.sync()).toEqual(ONE_FAILED);
  });
};
