import type { Attributes } from '../../backbone/types';
import type { Transition } from '../outbox/changes';
import type { Remote } from '../outbox/remotes';
import type { Question } from '../store/pages';
import { compare, fieldFor, filtersOf, homeOf, orderOf, parametersOf, type Filter } from './filters';

/** Stands for a list's sorting among the parameters that the server reads in its own way. */
const ORDER = '$order';

/**
 * Which records a list holds, as far as the device can tell. The server's reading of a parameter is only a guess,
 * so a record that the server has listed stays until a change to it says otherwise.
 */
export class Membership {
  readonly filters: Filter[];
  readonly order: ReturnType<typeof orderOf>;
  private readonly home: string;
  private readonly parameters: Attributes;

  constructor(
    private readonly remote: Remote,
    readonly question: Question,
  ) {
    this.filters = filtersOf(remote, question);
    this.home = homeOf(question.url);
    this.parameters = { ...question.query, ...parametersOf(question) };
    this.order = question.unlike?.includes(ORDER) ? undefined : this.askedOrder();
  }

  private askedOrder(): ReturnType<typeof orderOf> {
    const { dialect } = this.remote;
    return dialect ? dialect.orderOf(this.parameters) : orderOf(this.question);
  }

  /** A parameter has the server's name for a field, which `toJSON` gives. */
  private fieldsOf(attributes: Attributes): Attributes {
    return this.remote.hasToJson ? { ...attributes, ...this.remote.toJson(attributes) } : attributes;
  }

  /** What each filter says of a record. Undefined where it cannot tell. */
  verdicts(attributes: Attributes): (boolean | undefined)[] {
    const fields = this.filters.length ? this.fieldsOf(attributes) : {};
    return this.filters.map(({ name, test }) =>
      this.question.unlike?.includes(name) ? undefined : test(fields),
    );
  }

  /** Whether nothing in the query contradicts a record. */
  admits(attributes: Attributes): boolean {
    const { matches } = this.remote.options;
    return matches ? matches(attributes, this.parameters) : !this.verdicts(attributes).includes(false);
  }

  /** Whether the list's URL is one that such a record is found under. */
  isHomeOf(attributes: Attributes, bornIn: string[] = []): boolean {
    const { remote, home } = this;
    const { URL } = remote.config;
    const homes = [...bornIn, remote.listUrl(attributes), URL].flatMap((url) =>
      typeof url === 'string' ? homeOf(url) : [],
    );
    if (homes.includes(home) || !homes.length) return true;
    const [parent, id, resource] = home.split('/').slice(-3);
    const filter = this.filters.find(({ name, wanted }) => name === parent && wanted === id);
    return (
      homes.some((other) => other.endsWith(`/${resource}`)) &&
      filter?.test(this.fieldsOf(attributes)) === true
    );
  }

  /** True if a change brings a record in, false if it takes it out, and undefined if it does neither. */
  after({ before, after, bornIn }: Transition): boolean | undefined {
    if (!after) return false;
    const [was, is] = [before && this.admits(before), this.admits(after)];
    if (!is) return was === false ? undefined : false;
    const isNew = !before && bornIn !== undefined;
    // A field that was not known before may be what puts the record here.
    const gains = (): boolean => {
      const earlier = this.verdicts(before ?? {});
      return this.verdicts(after).some((verdict, index) => verdict && !earlier[index]);
    };
    return (isNew || was === false || gains()) && this.isHomeOf(after, bornIn) ? true : undefined;
  }

  /** The filters that records which the server has listed do not pass, and the sorting if they do not follow it. */
  unlikeIn(records: Attributes[]): string[] {
    const fields = this.filters.length ? records.map((record) => this.fieldsOf(record)) : [];
    const unlike = this.filters.flatMap(({ name, test }) =>
      fields.some((each) => test(each) === false) ? name : [],
    );
    const isUnsorted = records.some((record, index) => index && this.compare(records[index - 1], record) > 0);
    return isUnsorted || (!this.order && this.askedOrder()) ? [...unlike, ORDER] : unlike;
  }

  /** Positive if `one` comes after `other` in the list's own order, and 0 if that is not known. */
  compare(one: Attributes, other: Attributes): number {
    if (!this.order) return 0;
    const [a, b] = [one, other].map((attributes) => {
      const fields = this.fieldsOf(attributes);
      return fields[fieldFor(fields, this.order?.[0] ?? '') ?? ''] ?? undefined;
    });
    return a === undefined || b === undefined ? 0 : compare(a, b) * this.order[1];
  }
}
