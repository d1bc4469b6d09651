import type { Id } from '../../backbone/types';
import type { Transition } from '../outbox/changes';
import type { Remote } from '../outbox/remotes';
import { keyOf } from '../store/ids';
import { firstPages, writeMoves, type Question } from '../store/pages';
import { Membership } from './membership';

/** By store and list: those that are stored, or are being fetched. */
const known = new Map<string, Map<string, Membership>>();

export function storedLists(remote: Remote, store: string): Map<string, Membership> {
  if (!known.has(store)) {
    const lists = [...firstPages(store)].map(
      ([list, { url = '', query = {}, unlike, direction }]) =>
        [list, new Membership(remote, { url, query, unlike, direction })] as const,
    );
    known.set(store, new Map(lists));
  }
  return known.get(store) as Map<string, Membership>;
}

export function enlist(
  remote: Remote,
  store: string,
  list: string,
  { url, query, ...seen }: Question,
): Membership {
  const lists = storedLists(remote, store);
  const earlier = lists.get(list)?.question;
  const { unlike = earlier?.unlike, direction = earlier?.direction } = seen;
  const membership = new Membership(remote, { url, query, unlike, direction });
  lists.set(list, membership);
  return membership;
}

export const forgetStoredLists = (): void => known.clear();

/** Notes which lists the records have joined or left, without rewriting their pages. */
export function noteMoves(remote: Remote, store: string, changes: [Id, Transition][], except?: string): void {
  const moves = [...storedLists(remote, store)].flatMap(([list, membership]) =>
    changes.flatMap(([id, transition]) => {
      const present = membership.after(transition);
      const isNews = list !== except && (present || (present === false && transition.before));
      return isNews ? [[list, keyOf(id), Boolean(present)] as [string, string, boolean]] : [];
    }),
  );
  writeMoves(store, moves);
}
