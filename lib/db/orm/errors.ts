/** A value does not fit its field. */
export class ValidationError extends Error {
  override readonly name = 'ValidationError';

  constructor(
    model: string,
    readonly field: string,
    problem: string,
  ) {
    super(`${model}.${field} ${problem}`);
  }
}

/** A query names an unknown field or lookup, or has a value that it cannot mean. */
export class QueryError extends Error {
  override readonly name = 'QueryError';
}

/** No record matches, or the record is not stored. */
export class DoesNotExist extends Error {
  override readonly name = 'DoesNotExist';
}

/** More than one record matches a `get`. */
export class MultipleObjectsReturned extends Error {
  override readonly name = 'MultipleObjectsReturned';
}

/** A write would repeat a unique value or break a reference. */
export class IntegrityError extends Error {
  override readonly name = 'IntegrityError';

  constructor(
    message: string,
    readonly field?: string,
  ) {
    super(message);
  }
}
