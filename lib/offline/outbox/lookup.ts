import type { Attributes, Id } from '../../backbone/types';
import type { Plan } from '../../rest';
import { ParseError } from '../../xhr';
import { isClaimed, withServerIds } from '../store/ids';
import type { Channel } from './channel';
import type { Current } from './conflicts';
import type { Entry } from './entry';
import { chainsIn } from './queue';
import { isPassing, isUnauthorized, statusOf } from './failures';

/** A server that ignores the filter is read through, this far. */
const MOST_PAGES = 100;

export interface Search {
  matches: Current[];
  /** Whether finding nothing proves that there is nothing. */
  isProof: boolean;
}

const NO_PROOF: Search = { matches: [], isProof: false };

async function searchList(channel: Channel, entry: Entry, name: string): Promise<Search> {
  const { remote } = channel;
  const { payloadOf, recordsOf, pagingOf, firstPage, nextPage } = remote.toolkit;
  const value: unknown = entry.changes[name];
  const json = { ...remote.toJson(withServerIds(entry.changes)), ...entry.extras };
  const param = Object.keys(json).find((field) => json[field] === value) ?? name;
  const list = remote.standInList();
  const paging = pagingOf(list);
  const seen: Current[] = [];
  let plan: Plan | undefined = { method: 'GET', url: channel.urlFor(entry), reading: true };
  plan.query = { ...(paging && firstPage(paging, plan)), [param]: value };
  const matches = (): Current[] =>
    seen.filter(({ attributes }) => String(attributes[name]) === String(value));
  for (let count = 0; plan && count < MOST_PAGES; count++) {
    const response = await channel.send(plan);
    const records: Attributes[] | undefined = recordsOf(list, payloadOf(list, response, true), response, {});
    if (!records) throw new ParseError('the reply is not a list of records', response, response);
    seen.push(...records.map((record) => ({ record, attributes: remote.parse(record) })));
    plan = paging && nextPage(paging, plan, response, records.length);
    if (matches().length && entry.olderIds?.length === 0) break;
  }
  // Other records in the reply show that the filter was ignored, and then it must have been the whole list.
  const isWhole = !plan && (paging !== undefined || seen.length === matches().length);
  return { matches: matches(), isProof: isWhole && seen.every(({ attributes }) => name in attributes) };
}

/** The records on the server that have a create's client key. */
export async function searchByKey(channel: Channel, entry: Entry): Promise<Search> {
  const { options, idAttribute } = channel.remote;
  const name = entry.changes[idAttribute] === undefined ? options.clientKey : idAttribute;
  if (!name || entry.changes[name] === undefined) return NO_PROOF;
  try {
    if (name !== idAttribute) return await searchList(channel, entry, name);
    const found = await channel.readIfThere(channel.urlFor(entry, entry.id), entry.id);
    return { matches: found ? [found] : [], isProof: true };
  } catch (error) {
    if (statusOf(error) && !isPassing(error) && !isUnauthorized(error)) return NO_PROOF;
    throw error;
  }
}

/** What a group of entries needs to know from the server, each asked at most once. */
export class Survey {
  private watermark?: Promise<number>;
  private records?: Promise<Attributes[]>;
  private recent?: Promise<Attributes[]>;

  constructor(
    private readonly channel: Channel,
    private readonly entries: Entry[],
  ) {}

  private withAttributes = (record: Attributes): Current => ({
    record,
    attributes: this.channel.remote.parse(record),
  });

  /** For a dialect. Undefined if the server does not show the record, and the write must tell whether it is gone. */
  async current(id: Id): Promise<Current | undefined> {
    const { remote, send } = this.channel;
    const ids = this.entries.flatMap((entry) => (entry.action === 'update' ? entry.id : []));
    const records = await (this.records ??= remote.dialect?.current(ids, send));
    return records
      ?.filter((each) => String(each[remote.idAttribute]) === String(id))
      .map(this.withAttributes)[0];
  }

  mark(): Promise<number> | undefined {
    return (this.watermark ??= this.channel.remote.dialect?.watermark(this.channel.send));
  }

  /** The records that an unanswered create may have made. One from before its first attempt is never among them. */
  async madeBy(entry: Entry, wasRefused = false): Promise<Search> {
    const { remote, store, send } = this.channel;
    const { dialect, idAttribute } = remote;
    const { watermark, olderIds } = entry;
    const isFree = ({ attributes: { [idAttribute]: id } }: Current): boolean =>
      !olderIds?.includes(id) && !isClaimed(store, id);
    if (!dialect || watermark === undefined) {
      const { matches, isProof } = olderIds ? await searchByKey(this.channel, entry) : NO_PROOF;
      return { matches: matches.filter(isFree), isProof };
    }
    this.recent ??= dialect.since(Math.min(...this.entries.map((each) => each.watermark ?? Infinity)), send);
    const newer = (await this.recent)
      .filter((record) => record[idAttribute] > watermark)
      .map(this.withAttributes)
      .filter(isFree);
    const fit = ({ changes }: Entry, { record }: Current, refused = false): number =>
      dialect.isCreatedFrom(record, withServerIds(changes), refused);
    // Of two creates that are much alike, only one may have arrived.
    const rivals = [...chainsIn(store).values()].flatMap(([other]) =>
      other.key !== entry.key && other.action === 'create' && other.state.name === 'unanswered' ? other : [],
    );
    const own = (found: Current): number => fit(entry, found, wasRefused);
    const matches = newer.filter(
      (found) => own(found) > 0 && rivals.every((other) => fit(other, found) <= own(found)),
    );
    return { matches: matches.sort((a, b) => own(b) - own(a)), isProof: !newer.length };
  }
}
