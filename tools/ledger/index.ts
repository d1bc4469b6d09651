import data from './ledger.json';

/** One Titanium member that phone code touches. */
export interface Entry {
  /** The apiName, a dot and the name. What is inherited is under `Ti.UI.View` or `Ti.Proxy`. */
  member: string;
  kind: 'method' | 'property' | 'constant' | 'event';
  reliesOn: string;
  /** The SDK file where that was read, "unverified", or "unused" if the kit never touches it there. */
  android: string;
  ios: string;
}

export interface Ledger {
  /** For each SDK file, the repository and commit that were read. */
  revisions: Record<string, string>;
  /** Sorted by member, then by kind. */
  entries: Entry[];
}

/** What the kit assumes about Titanium. */
export const ledger = data as Ledger;
