const fc = require('fast-check');
const { PLATFORMS } = require('../support/app');
const { openDb } = require('../support/db');
const { anyPlan, applyStep, installOf, schemaOf } = require('../support/schemas');

/** All that an app can observe: structure, rows, what the views show and what the triggers do. */
function observe(connection) {
  const rows = (sql) => connection.query(sql).map((row) => JSON.stringify(row).toLowerCase());
  const objects = connection.query(
    "select type, name from sqlite_master where name not like 'sqlite%' order by name",
  );
  const seen = { brokenReferences: rows('pragma foreign_key_check') };
  for (const { type, name } of objects) {
    seen[name] = { type };
    if (type === 'view') seen[name].rows = rows(`select * from ${name}`).sort();
    if (type !== 'table') continue;
    const indexes = connection
      .query(`pragma index_list(${name})`)
      .map((index) => `${index.unique} ${index.partial} ${rows(`pragma index_info(${index.name})`)}`);
    Object.assign(seen[name], {
      columns: rows(`pragma table_info(${name})`),
      references: rows(`pragma foreign_key_list(${name})`),
      indexes: indexes.sort(),
      rows: rows(`select * from ${name} order by rowid`),
    });
  }
  connection.run('begin');
  for (const { type, name } of objects)
    if (type === 'table' && name !== 'log') connection.run(`update ${name} set id = id`);
  seen.triggered = rows('select * from log');
  connection.run('rollback');
  return seen;
}

test.each(PLATFORMS)(
  'a migration gives a fresh install with the same data, or fails whole, on %s',
  async (platform) => {
    const { core, field, open } = await openDb({ platform });
    const outcomes = { migrated: 0, refused: 0 };
    let count = 0;
    const install = (schema) => {
      const session = core.Session.of(`db${count++}`);
      session.connection.run('pragma foreign_keys = off');
      session.atomically(() => installOf(schema).forEach((sql) => session.connection.run(sql)));
      return session;
    };
    fc.assert(
      fc.property(anyPlan, (plan) => {
        const schema = schemaOf(plan);
        const old = install(schema);
        const before = observe(old.connection);
        const steps = plan.steps.map((step, at) => applyStep(schema, step, at, field));
        const unconverted = schema.tables.flatMap(({ name, columns }) =>
          columns.filter((column) => column.isUnconverted).map((column) => `${name}.${column.name}`),
        );
        const causes = steps.find((step) => step.causes.length)?.causes ?? unconverted;
        const migration = (m) => steps.forEach(({ call: [helper, ...args] }) => m[helper](...args));
        const migrate = () => open(old.connection.name, { migrations: [migration] });
        if (causes.length) {
          expect(migrate).toThrow(new RegExp(`undone: (the \\w+ )?(${causes.join('|')}) `));
          expect(observe(old.connection)).toEqual(before);
        } else {
          migrate();
          const fresh = install(schema);
          expect(observe(old.connection)).toEqual(observe(fresh.connection));
          fresh.close();
        }
        expect(old.connection.query('pragma user_version')).toEqual([
          { user_version: causes.length ? 0 : 1 },
        ]);
        outcomes[causes.length ? 'refused' : 'migrated']++;
        old.close();
      }),
      { seed: 15, numRuns: 120 },
    );
    expect(Math.min(outcomes.migrated, outcomes.refused)).toBeGreaterThan(15);
  },
  60_000,
);
