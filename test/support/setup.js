const { ledgerGuard } = require('../ledger/watch');
const { cleanUp } = require('./cleanup');

afterEach(ledgerGuard());
afterEach(() => cleanUp('test'));
afterAll(() => cleanUp('file'));
