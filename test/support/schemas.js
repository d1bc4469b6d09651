const fc = require('fast-check');

// A schema as plain data, with what each migration step should do to it. Columns are shared by identity, so a
// rename reaches everything that uses them.

const NAMES = ['a', 'b', 'name', 'order', 'two words'];
const VALUES = [null, 0, 1, 2, 3, 4, 5, 'x', 'false'];
const pick = (list, number) => list[number % list.length];
const number = fc.nat(59);
const several = (item, maxLength, minLength = 0) => fc.array(item, { minLength, maxLength, size: 'max' });
const rarely = fc.nat(3).map((value) => value === 3);

const anyPlan = fc.record({
  quotes: fc.constantFrom('``', '""', '[]'),
  tables: several(
    fc.record({
      width: fc.integer({ min: 2, max: 4 }),
      type: fc.constantFrom('text', 'VARCHAR(20)', ''),
      unique: rarely,
      rows: several(several(number, 4, 4), 3),
    }),
    3,
    2,
  ),
  objects: several(
    fc.tuple(fc.constantFrom('index', 'view', 'trigger', 'reference', 'constraint'), number, number, number),
    5,
  ),
  steps: several(
    fc.tuple(
      fc.constantFrom(
        ...'renameColumn dropColumn changeColumn addColumn renameTable dropTable dropUnique'.split(' '),
      ),
      number,
      number,
      number,
    ),
    3,
    1,
  ),
});

function schemaOf(plan) {
  const tables = plan.tables.map(({ width, type, unique, rows }, at) => ({
    name: `t${at}`,
    ids: rows.map((_, row) => row * 2 + 1),
    columns: NAMES.slice(0, width).map((name, index) => {
      const isUnique = unique && !index;
      const values = rows.map((row, line) => (isUnique ? line : pick(VALUES, row[index])));
      return { name, type, unique: isUnique, values: values.map((value) => value?.toString() ?? null) };
    }),
  }));
  const objects = [];
  for (const [at, [type, first, second, third]] of plan.objects.entries()) {
    const [table, other] = [pick(tables, first), pick(tables, first + 1)];
    const [column, far] = [pick(table.columns, second), pick(other.columns, third)];
    if (type !== 'reference') objects.push({ type, name: `${type}${at}`, table, column, other, far });
    else {
      const target = other.columns.find(({ unique }) => unique);
      const values = table.ids.map(() => (target?.values ?? other.ids)[0] ?? null);
      const link = { name: `link${at}`, type: target ? 'text' : 'integer', values, to: { other, target } };
      table.columns.push(link);
    }
  }
  return { tables, objects, quotes: plan.quotes };
}

/** The statements of a fresh install that holds the schema's data. */
function installOf({ tables, objects, quotes }) {
  const q = ({ name }) => quotes[0] + name + quotes[1];
  const literal = (value) => (typeof value === 'string' ? `'${value}'` : String(value));
  const definition = ({ to, ...column }) =>
    `${q(column)} ${column.type}${column.unique ? ' unique' : ''}` +
    (to ? ` references ${q(to.other)}${to.target ? `(${q(to.target)})` : ''} on delete cascade` : '');
  const create = {
    index: (it) =>
      `create index ${it.name} on ${q(it.table)} (${q(it.column)}) where ${q(it.column)} is not null`,
    view: (it) =>
      `create view ${it.name} as select x.${q(it.column)} as v, ${q(it.other)}.${q(it.far)} as w from ${q(it.table)} x, ${q(it.other)}`,
    trigger: (it) =>
      `create trigger ${it.name} after update on ${q(it.table)} begin insert into log select '${it.name}', new.${q(it.column)}, count(o.${q(it.far)}) from ${q(it.other)} o; end`,
  };
  return [
    'create table log (name, value, count)',
    ...tables.flatMap((table) => [
      `create table ${q(table)} (id integer primary key, /* a, b */ ${[
        ...table.columns.map(definition),
        ...objects
          .filter((it) => it.type === 'constraint' && it.table === table)
          .map((it) => `unique (id, ${q(it.column)})`),
      ].join(', ')})`.replace(/, \/\* a, b \*\/ \)$/, ')'),
      ...table.ids.map(
        (id, row) =>
          `insert into ${q(table)} values (${[id, ...table.columns.map(({ values }) => literal(values[row]))]})`,
      ),
    ]),
    ...objects.flatMap((it) => create[it.type]?.(it) ?? []),
  ];
}

const CONVERSIONS = {
  text: String,
  integer: (value) => (/^\d+$/.test(value) ? Number(value) : undefined),
  boolean: (value) => (value === 'false' ? 0 : CONVERSIONS.integer(value)),
};

/** Applies a step to the schema. Returns the helper's call, and the causes for which it must be refused. */
function applyStep(schema, [helper, first, second, third], at, field) {
  const table = pick(schema.tables, first);
  const column = table && pick(table.columns, second);
  if (!column) return { call: ['dropTable', 'absent'], causes: [] };
  const isCode = ({ type }) => type === 'view' || type === 'trigger';
  const users = schema.objects.filter((it) => isCode(it) && (it.column === column || it.far === column));
  const referrers = (test) => schema.tables.filter(({ columns }) => columns.some(({ to }) => to && test(to)));
  const targeting = referrers(({ target }) => target === column);
  const step = (args, causes = []) => ({ call: [helper, ...args], causes: causes.map(({ name }) => name) });
  const old = [table.name, column.name];
  switch (helper) {
    case 'renameColumn':
      column.name = `new ${at}`;
      return step([...old, column.name], users);
    case 'dropColumn':
      table.columns = table.columns.filter((each) => each !== column);
      schema.objects = schema.objects.filter((it) => it.column !== column);
      return step(old, [...users, ...targeting]);
    case 'dropUnique':
      column.unique = false;
      return step(old, targeting);
    case 'addColumn':
      table.columns.push({ name: `added${at}`, type: 'integer', values: table.ids.map(() => third) });
      return step([table.name, `added${at}`, field.integer({ default: third })]);
    case 'renameTable':
      table.name = `renamed${at}`;
      return step(
        [old[0], table.name],
        referrers(({ other }) => other === table),
      );
    case 'dropTable':
      // What goes wrong here may be mended by a later step, so only a table that nothing else needs is dropped.
      if (referrers(({ other }) => other === table).length) break;
      if (
        schema.objects.some(
          (it) => isCode(it) && (it.other === table || (it.type === 'view' && it.table === table)),
        )
      )
        break;
      schema.tables = schema.tables.filter((each) => each !== table);
      schema.objects = schema.objects.filter((it) => it.table !== table);
      return step([table.name]);
    case 'changeColumn': {
      if (column.to) break;
      const type = pick(Object.keys(CONVERSIONS), third);
      const results = column.values.map((value) => (value === null ? null : CONVERSIONS[type](value)));
      column.type = type === 'text' ? 'text' : 'integer';
      column.values = results.map((value, row) => (value === undefined ? column.values[row] : value));
      column.isUnconverted = results.includes(undefined);
      return step([...old, field[type]({ null: true })]);
    }
  }
  return { call: ['dropTable', 'absent'], causes: [] };
}

module.exports = { anyPlan, applyStep, installOf, schemaOf };
