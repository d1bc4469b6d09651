/* eslint-disable @typescript-eslint/no-explicit-any -- constraints that any model must fit */

/** The types that a model's query sets work with. */
export interface Shape {
  record: any;
  values: any;
  input: any;
  lookups: any;
  key: any;
  path: string;
  relation: string;
}

/** A related record, or its key. */
export type Other<S extends Shape> = S['record'] | S['key'];
