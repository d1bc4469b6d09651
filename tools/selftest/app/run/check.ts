import type { Probe } from './probe';

export * from './verdict';

export type Platform = 'android' | 'ios';

export interface Check {
  /** Unique, and worded as what should hold. */
  title: string;
  /** The ledger's entries that it checks. A check of the kit as a whole may have none. */
  members: string[];
  only?: Platform;
  /** Milliseconds, where the usual limit is too short. */
  limit?: number;
  run(probe: Probe): unknown;
}

export const platform: Platform = Ti.Platform.osname === 'android' ? 'android' : 'ios';

/** Makes checks of the members under one name, such as Ti.UI.TableView. A member with a dot is taken as it is. */
export const checksOf =
  (owner: string) =>
  (names: string, title: string, run: Check['run'], only?: Platform): Check => ({
    members: membersOf(owner, names),
    title,
    run,
    only,
  });

export const membersOf = (owner: string, names: string): string[] =>
  names.split(' ').map((name) => (name.includes('.') ? name : `${owner}.${name}`));
