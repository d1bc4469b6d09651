const { cleanUp } = require('./cleanup');

afterEach(() => cleanUp('test'));
afterAll(() => cleanUp('file'));
