import { isBlob, isDate, type Stored } from '../core/values';

/** The options that every plain field takes. */
export interface FieldOptions<T> {
  /** Makes this integer or text field the key, in place of an automatic `id`. */
  primaryKey?: boolean;
  /** Refuses a value that another record has. */
  unique?: boolean;
  /** Whether null is allowed. Default: false. */
  null?: boolean;
  /** Adds an index, which speeds up filtering and sorting by this field. */
  index?: boolean;
  /** The value for a record that is given none, or a function that makes one. */
  default?: T | null | (() => T);
  /** The allowed values, alone or each with its label. */
  choices?: readonly (T | readonly [T, string])[];
  /** For text, in characters. */
  maxLength?: number;
}

/** Each `onDelete`, as SQLite spells it. */
export const ON_DELETE = { protect: 'no action', cascade: 'cascade', setNull: 'set null' };

export interface RelationOptions {
  /** The name of the way back, on the other model. */
  relatedName?: string;
}

export interface ForeignKeyOptions extends RelationOptions, Pick<FieldOptions<never>, 'null' | 'unique'> {
  /** What deleting the other record does. Default: `protect`, which refuses. */
  onDelete?: 'protect' | 'cascade' | 'setNull';
}

interface Kind {
  column: string;
  expected: string;
  accepts(value: unknown): boolean;
  encode?(value: never): Stored;
  decode?(value: never): unknown;
}

/** Whether JSON would give the same value back. */
function isJson(value: unknown, depth = 0): boolean {
  if (typeof value !== 'object' || value === null)
    return typeof value === 'number'
      ? isFinite(value)
      : value === null || /^(string|boolean)$/.test(typeof value);
  if (depth > 200) return false;
  if (Array.isArray(value)) return Array.from(value).every((item) => isJson(item, depth + 1));
  const isPlain = Object.prototype.toString.call(value) === '[object Object]' && !isBlob(value);
  return isPlain && Object.values(value).every((item) => item === undefined || isJson(item, depth + 1));
}

const KINDS = {
  text: { column: 'text', expected: 'text', accepts: (value) => typeof value === 'string' },
  integer: { column: 'integer', expected: 'a whole number within ±2^53', accepts: Number.isSafeInteger },
  float: {
    column: 'real',
    expected: 'a number',
    accepts: (value) => typeof value === 'number' && !isNaN(value),
  },
  boolean: {
    column: 'integer',
    expected: 'true or false',
    accepts: (value) => typeof value === 'boolean',
    encode: Number,
    // A TEXT column turns the stored 0 into '0'.
    decode: (stored: Stored) => Boolean(stored) && stored !== '0',
  },
  date: {
    column: 'integer',
    expected: 'a valid Date',
    accepts: (value) => isDate(value) && !isNaN(value.getTime()),
    encode: Number,
    decode: (time: number) => new Date(time),
  },
  json: {
    column: 'text',
    expected: 'plain JSON data',
    accepts: (value) => isJson(value),
    encode: (value: unknown) => JSON.stringify(value),
    decode: (text: string): unknown => JSON.parse(text),
  },
  blob: { column: 'blob', expected: 'a Ti.Blob', accepts: isBlob },
} satisfies Record<string, Kind>;

export type KindName = keyof typeof KINDS;

function checkOptions(options: object, known: string): void {
  const unknown = Object.keys(options).find((name) => !known.split(' ').includes(name));
  if (unknown)
    throw new TypeError(
      `db: there is no field option "${unknown}"; the options are ${known.replace(/ /g, ', ')}`,
    );
}

/** One column of a model: its type, its options, and how its values are stored. */
export class Field<T = unknown, O = FieldOptions<T>> {
  /** Only for inferring types. */
  declare readonly types: { value: T; options: O };
  readonly kind: Kind;

  constructor(
    readonly type: KindName,
    readonly options: FieldOptions<unknown>,
  ) {
    checkOptions(options, 'primaryKey unique null index default choices maxLength');
    this.kind = KINDS[type];
  }

  /** The options that the field was given. */
  getParams(): O {
    return this.options as O;
  }

  /** True, or what is wrong. The value itself stays out of the message. */
  validate(value: unknown): true | string {
    const { choices, maxLength } = this.options;
    if (value === null || value === undefined) return (value === null && this.options.null) || 'is required';
    if (!this.kind.accepts(value)) return `must be ${this.kind.expected}`;
    if (
      maxLength !== undefined &&
      (value as string).length > maxLength &&
      [...(value as string)].length > maxLength
    ) {
      return `must be at most ${maxLength} characters long`;
    }
    const allowed = choices?.map((choice): unknown => (Array.isArray(choice) ? choice[0] : choice));
    return (
      !allowed ||
      allowed.some((choice) => this.toSql(choice) === this.toSql(value)) ||
      `must be one of ${allowed.join(', ')}`
    );
  }

  /** The value as it is bound. */
  toSql(value: unknown): Stored {
    return value !== null && this.kind.encode ? this.kind.encode(value as never) : (value as Stored);
  }

  /** The value that a stored one stands for. */
  toJs(stored: Stored, done?: (value: T | null) => void): T | null {
    const value = (
      stored !== null && this.kind.decode ? this.kind.decode(stored as never) : stored
    ) as T | null;
    if (typeof done === 'function') done(value);
    return value;
  }

  /** The default for a new record, or null. */
  initial(): unknown {
    const given = this.options.default;
    if (typeof given === 'function') return given();
    // A copy, so that records never share one object.
    return given === undefined ? null : this.toJs(this.toSql(given));
  }
}

/** A model, `self`, or the name of a model that may be defined later. */
export type Reference<M> = M | string;

/** A foreign key or a many-to-many relation, as a model declares it. */
export class Relation<
  K extends 'foreignKey' | 'manyToMany' = 'foreignKey' | 'manyToMany',
  M = unknown,
  O = ForeignKeyOptions,
> {
  declare readonly types: { model: M; options: O };

  constructor(
    readonly type: K,
    readonly to: unknown,
    readonly options: ForeignKeyOptions,
  ) {
    checkOptions(options, type === 'foreignKey' ? 'relatedName null unique onDelete' : 'relatedName');
    if (!to) throw new TypeError(`db: ${type} needs a model`);
    if (!Object.keys(ON_DELETE).includes(options.onDelete ?? 'protect'))
      throw new TypeError('db: onDelete must be protect, cascade or setNull');
    if (options.onDelete === 'setNull' && !options.null)
      throw new TypeError('db: onDelete "setNull" needs null: true');
  }

  /** The options that the relation was given. */
  getParams(): O {
    return this.options as O;
  }
}

type None = Record<never, never>;

const plain =
  <T>(type: KindName) =>
  <const O extends FieldOptions<T> = None>(options?: O): Field<T, NoInfer<O>> =>
    new Field(type, options ?? {});

/** Makes the fields of a model. */
export const field = {
  /** A string. */
  text: plain<string>('text'),
  /** A whole number within ±2^53. */
  integer: plain<number>('integer'),
  /** Any number but NaN. */
  float: plain<number>('float'),
  /** True or false, stored as 1 or 0. */
  boolean: plain<boolean>('boolean'),
  /** A Date, stored as milliseconds. */
  date: plain<Date>('date'),
  /** A Ti.Blob. */
  blob: plain<Titanium.Blob>('blob'),
  /** Plain data, stored as JSON text. */
  json: plain<unknown>('json'),
  /** A reference to one record of another model. Its column is the field's name plus `_id`. */
  foreignKey: <M, const O extends ForeignKeyOptions = None>(
    to: Reference<M>,
    options?: O,
  ): Relation<'foreignKey', NoInfer<M>, NoInfer<O>> => new Relation('foreignKey', to, options ?? {}),
  /** References to any number of records, kept in a table of their own. */
  manyToMany: <M>(to: Reference<M>, options?: RelationOptions): Relation<'manyToMany', NoInfer<M>, None> =>
    new Relation('manyToMany', to, options ?? {}),
};
