const { DEVICES, defineModel, start } = require('../support/app');
const { reply, serve } = require('../support/server');

describe.each(DEVICES)('%s', (_, device) => {
  let app, Media, url, uploads;
  const fileNamed = (name) => app.Ti.Filesystem.getFile(app.Ti.Filesystem.applicationDataDirectory, name);
  const sent = () => uploads().map(({ headers, text }) => [headers['content-disposition'], text]);
  beforeEach(async () => {
    app = await start(device);
    const server = await serve(({ path }) =>
      path === '/image' ? reply(200, 'png', { 'Content-Type': 'image/png; charset=utf-8' }) : { id: 1 },
    );
    url = server.url;
    uploads = () => server.requests.filter(({ method }) => method === 'POST');
    Media = defineModel(
      app,
      app.require('/nitinol/wordpress').definition({ site: url, type: 'media' }),
    ).Model;
  });

  test('a missing file is refused', async () => {
    await expect(new Media().upload(fileNamed('gone.png'))).rejects.toThrow('does not exist');
    expect(sent()).toEqual([]);
  });

  test("a Blob's file is uploaded under its name", async () => {
    fileNamed('a.png').write('png');
    await new Media().upload(fileNamed('a.png').read().file);
    expect(sent()).toEqual([['attachment; filename="a.png"', 'png']]);
  });

  test('a downloaded Blob is named by its type, without the parameters', async () => {
    await new Media().upload((await app.require('xhr').get(`${url}/image`, { responseType: 'blob' })).data);
    expect(sent()).toEqual([['attachment; filename="upload.png"', 'png']]);
  });
});
