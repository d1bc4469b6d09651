const { entries } = require('../../tools/ledger/ledger.json');
const { ListView } = require('../../dist/tools/simulator/exact/ui/list-view');
const { Native } = require('../../dist/tools/simulator/native');
const { PLATFORMS } = require('../support/app');
const { tempDir } = require('../support/cleanup');
const { linesLike, logOf, obey, openApp, press, runToEnd } = require('./user');

const failuresOf = (report) => linesLike(report, 'FAILED: ');
const ledgerLine = (member) => `  ${member}: ${entries.find((entry) => entry.member === member).reliesOn}`;

/** Makes the simulator differ: `replacement` gets the real method, and then the arguments. */
function plant(prototype, name, replacement) {
  const real = prototype[name];
  jest.spyOn(prototype, name).mockImplementation(function (...args) {
    return replacement.call(this, real.bind(this), ...args);
  });
}

/** The same for what a factory such as Ti.UI.createListView makes. */
function plantIn(module, factory, change) {
  const { methods } = Native.of(module);
  const real = methods[factory];
  methods[factory] = (...args) => {
    const made = real(...args);
    change(Native.of(made), ...args);
    return made;
  };
}

function replaceMethod(native, name, replacement) {
  const real = native.api.get(name).value.bind(native);
  native.api = new Map(native.api).set(name, { value: (...args) => replacement(real, ...args) });
}

afterEach(() => jest.restoreAllMocks());

describe.each(PLATFORMS)('on %s', (platform) => {
  test('a default, an event payload, a row operation and SQLite that differ are each reported', async () => {
    plant(ListView.prototype, 'emit', (emit, type, payload, ...rest) =>
      emit(type, type === 'itemclick' ? { ...payload, itemId: 'Other' } : payload, ...rest),
    );
    const app = await openApp({ platform });
    plantIn(app.Ti.UI, 'createListView', (list, props) => {
      // The widget's list, which has properties, stays readable for the gestures.
      if (Object.keys(props).length) return;
      list.templates.planted = {};
      list.props.defaultItemTemplate = 'planted';
    });
    plantIn(app.Ti.UI, 'createTableView', (table) =>
      replaceMethod(table, 'insertRowAfter', (_, ...args) => table.proxy.insertRowBefore(...args)),
    );
    plantIn(app.Ti.Database, 'open', (db, name) => {
      if (name === 'selftest-native')
        replaceMethod(db, 'execute', (execute, sql, ...rest) =>
          execute(sql.replace(/^insert/, 'insert or ignore'), ...rest),
        );
    });
    const report = await runToEnd(app);

    expect(report).toContain(
      [
        "FAILED: insertRowAfter stays in its row's section",
        '  Expected: ["abx", "cd"]',
        '  Found: ["axb", "cd"]',
        ledgerLine('Ti.UI.TableView.insertRowAfter'),
      ].join('\n'),
    );
    expect(report).toContain(`  Found: "planted"\n`);
    expect(report).toContain(ledgerLine('Ti.UI.ListView.defaultItemTemplate'));
    expect(report).toMatch(/ {2}Found: .*itemId: "Other"/);
    expect(report).toContain(ledgerLine('Ti.UI.ListView.itemclick'));
    expect(report).toContain(`  Found: no error\n${ledgerLine('Ti.Database.DB.execute')}`);
    expect(failuresOf(report)).not.toContain('updateRow replaces one row');
    expect(app.text()).toContain(report);
  });

  test('a widget whose native rows fall behind is reported, with the step', async () => {
    const app = await openApp({ platform });
    plantIn(app.Ti.UI, 'createListSection', (section) => replaceMethod(section, 'deleteItemsAt', () => {}));
    const report = await runToEnd(app, { answer: press('Skip all') });
    expect(report).toMatch(/FAILED: The list widget follows .*\n {2}Expected: after burst \d+ \(/);
    expect(failuresOf(report).filter((title) => title.includes('table'))).toEqual([]);
  });

  test('a check that throws, and an event that never comes, do not stop the others', async () => {
    plant(ListView.prototype, 'emit', (emit, type, ...rest) => type === 'marker' || emit(type, ...rest));
    const app = await openApp({ platform });
    plantIn(app.Ti.Database, 'open', (db, name) => name === 'selftest-reopened' && db.fail('planted'));
    const report = await runToEnd(app, { answer: press('Skip all') });
    expect(failuresOf(report)).toEqual([
      'A database keeps its rows when it is closed and opened',
      'A marker fires once, when its item comes into view',
    ]);
    expect(report).toContain('  Found: Ti.Database.DB: planted');
  });

  test('after a crash, the next launch names the check, keeps the earlier findings and goes on', async () => {
    const dataDir = tempDir();
    const first = await openApp({ platform, dataDir });
    Native.of(first.Ti.Platform).methods.createUUID = () => 'same';
    plantIn(first.Ti.UI, 'createTableView', (table) => replaceMethod(table, 'updateRow', () => first.kill()));
    expect(await runToEnd(first)).toBeUndefined();
    expect(logOf(first)).toContain('FAILED: Each UUID is new');

    const second = await openApp({ platform, dataDir });
    expect(second.text()).toMatch(/2 failed, 0 skipped, \d+ not run yet/);
    const report = await runToEnd(second, { button: 'Continue', answer: press('Skip all') });
    expect(failuresOf(report)).toEqual(['Each UUID is new', 'updateRow replaces one row']);
    expect(report).toContain('  Found: the app ended during this check');
    expect(report).not.toContain('not run yet');
  });
});

test('a gesture that the user says does nothing is a failure', async () => {
  const answer = (app) => (app.text().includes('Tap Plum.') ? app.tap('It fails') : obey(app));
  const report = await runToEnd(await openApp(), { answer });
  expect(failuresOf(report)).toEqual(['The list widget shows its titles, and a tap gives the model']);
});

test('a check that never ends is given up', async () => {
  const app = await openApp();
  app.require('/nitinol/offline').clear = () => new app.global.Promise(() => {});
  const report = await runToEnd(app, { answer: press('Skip all') });
  expect(linesLike(report, '  Found: ')).toEqual(Array(3).fill('none within 30 s'));
});
