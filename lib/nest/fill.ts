import type { CalcShape, ExtensionShape, Member, ObjectShape, Result, Row, SetShape } from './shapes';

type Shape = ObjectShape | SetShape | CalcShape | ExtensionShape;

/** A value in the making. `take` is there if later rows can add to it. */
interface Node {
  value: unknown;
  take?(row: Row): void;
}

let debugging = false;

/** Logs each item that a set gains. */
export function enableDebug(on = true): void {
  debugging = on;
}

function read(row: Row, column: string): unknown {
  const value: unknown = row[column];
  if (value === undefined && !(column in row))
    throw new TypeError(
      `nest: the rows have no column "${column}"; they have ${Object.keys(row).join(', ')}`,
    );
  return value ?? null;
}

/** Whether an outer join found nothing for this object. */
function isBlank(shape: ObjectShape, row: Row): boolean {
  let hasColumn = false;
  for (const name in shape.members) {
    const member = shape.members[name];
    if (typeof member === 'string' && read(row, member) !== null) return false;
    hasColumn ||= typeof member === 'string';
  }
  return hasColumn;
}

function startObject(shape: ObjectShape, first: Row): Node {
  const value = Object.create(shape.prototype) as Row;
  const growing: Node[] = [];
  for (const name in shape.members) {
    const member = shape.members[name] as Shape | string;
    if (typeof member === 'string') value[name] = read(first, member);
    else if (member.kind === 'object' && isBlank(member, first)) value[name] = null;
    else {
      const node = start(member, first);
      value[name] = node.value;
      if (node.take) growing.push(node);
    }
  }
  return { value, take: growing.length ? (row) => growing.forEach((node) => node.take?.(row)) : undefined };
}

function startSet({ keys, item, methods, name }: SetShape, first?: Row): Node {
  const value = Object.defineProperties([] as unknown[], methods);
  const items = new Map<unknown, Node['take']>();
  const take = (row: Row): void => {
    const parts = keys.map((key) => read(row, key));
    if (parts.every((part) => part === null)) return;
    const key = parts.length === 1 && typeof parts[0] !== 'object' ? parts[0] : JSON.stringify(parts);
    if (items.has(key)) return items.get(key)?.(row);
    if (debugging)
      Ti.API.debug(`nest: ${name ?? 'a set'} gains item ${items.size + 1}, by ${keys.join(', ')}`);
    const node = start(item, row);
    items.set(key, node.take);
    value.push(node.value);
  };
  if (first) take(first);
  return { value, take };
}

function start(member: Member, first: Row): Node {
  const shape = member as Shape | string;
  if (typeof shape === 'string') return { value: read(first, shape) };
  if (shape.kind === 'calc')
    return { value: shape.compute(...shape.columns.map((column) => read(first, column))) };
  if (shape.kind === 'extension') return { value: Object.create(shape.prototype) };
  return shape.kind === 'set' ? startSet(shape, first) : startObject(shape, first);
}

/** Turns flat joined rows into `shape`, in one pass. An object of no rows is null. */
export function nest<S extends Pick<SetShape, 'kind'>>(rows: Iterable<Row>, shape: S): Result<S>;
/** Turns flat joined rows into one object, or null if there are no rows. */
export function nest<S extends Pick<ObjectShape, 'kind'>>(rows: Iterable<Row>, shape: S): Result<S> | null;
export function nest(rows: Iterable<Row>, given: { kind: string }): unknown {
  const shape = given as SetShape | ObjectShape;
  if (typeof rows !== 'object' || !rows?.[Symbol.iterator] || !/^(set|object)$/.test(shape?.kind)) {
    throw new TypeError('nest: the arguments are the rows, and then a set() or an object()');
  }
  let root = shape.kind === 'set' ? startSet(shape) : undefined;
  for (const row of rows) {
    if (root) root.take?.(row);
    else root = start(shape, row);
  }
  return root ? root.value : null;
}
