import type { Native, Outcome } from './check';

/** Outcomes by the title of their check. */
export type Outcomes = Record<string, Outcome>;

// A file, because its write has ended when the call returns, and the next call may crash the app.
const file = (): Native => Ti.Filesystem.getFile(Ti.Filesystem.applicationDataDirectory, 'journal.json');

export function keep(outcomes: Outcomes): void {
  try {
    file().write(JSON.stringify(outcomes));
  } catch {
    // The checks of files report this, and the log still has every outcome.
  }
}

/** What the last launch found. */
export function kept(): Outcomes {
  try {
    return file().exists() ? (JSON.parse(file().read().text) as Outcomes) : {};
  } catch {
    return {};
  }
}
