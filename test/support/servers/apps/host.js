const http = require('node:http');

/** Serves an app on a free port with the two routes that the tests control it by, until the input closes. */
function host(app, { reset, dump }) {
  const server = http.createServer(async (request, response) => {
    const control = { '/_reset': reset, '/_dump': dump }[request.url];
    if (!control) return app(request, response);
    response.setHeader('Content-Type', 'application/json');
    response.end(JSON.stringify((await control()) ?? {}));
  });
  server.listen(0, '127.0.0.1', () => console.log(server.address().port));
  process.stdin.on('end', () => process.exit()).resume();
}

module.exports = { host };
