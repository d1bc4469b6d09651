const multer = require('multer');

/** Adds multipart to an Express app. An upload becomes `request.upload`, whose `keep()` gives its URL. */
function acceptUploads(app) {
  const files = [];
  app.get('/files/:index/:name', (request, response) => {
    const file = files[request.params.index];
    if (file) response.type(file.mimetype).send(file.buffer);
    else response.sendStatus(404);
  });
  app.use(multer({ defParamCharset: 'utf8' }).single('attachment'), (request, response, next) => {
    const { file } = request;
    const keep = () =>
      `http://${request.headers.host}/files/${files.push(file) - 1}/${encodeURIComponent(file.originalname)}`;
    request.upload = file && { keep };
    // A form has no null, so an empty field stands for it.
    if (request.is('multipart'))
      request.body = Object.fromEntries(
        Object.entries(request.body).map(([name, value]) => [name, value === '' ? null : value]),
      );
    next();
  });
  return { clear: () => void (files.length = 0) };
}

module.exports = { acceptUploads };
