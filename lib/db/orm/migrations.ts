import { DatabaseError, messageOf, VersionError } from '../core/errors';
import type { Session } from '../core/session';
import { raw } from '../core/sql';
import { migratorFor, type Migrator } from './migrator';

/** By number, from 1. An array counts its first as 1. */
export type Migrations = Record<number, (migrator: Migrator) => void> | ((migrator: Migrator) => void)[];

/** Brings a database to the app's version, one atomic step at a time. */
export function migrate(session: Session, migrations: Migrations = {}, version = 0): void {
  const connection = session.claim();
  const steps = Object.entries(migrations).map(([key, step]) => ({
    number: Number(key) + Number(Array.isArray(migrations)),
    step,
  }));
  if (
    steps.some(({ number, step }) => !Number.isInteger(number) || number < 1 || typeof step !== 'function') ||
    !Number.isInteger(version)
  ) {
    throw new TypeError('db: migrations are functions, numbered from 1');
  }
  const latest = Math.max(version, ...steps.map(({ number }) => number));
  const stored = connection.scalar(raw('pragma user_version')) as number;
  if (stored > latest) {
    throw new VersionError(
      `db: "${connection.name}" is at version ${stored}, but this app knows only version ${latest}. A newer app wrote it, and it was left untouched.`,
    );
  }
  const brokenReferences = (): unknown[] => connection.select(raw('pragma foreign_key_check'), 1).rows.flat();
  const due = steps.filter(({ number }) => number > stored);
  // Android keeps a table of its own in every database.
  const isNewInstall =
    due.length > 0 &&
    !connection.scalar(
      raw("select count(*) from sqlite_master where type = 'table' and name <> 'android_metadata'"),
    );
  // With foreign keys on, copying a table would cascade through those that refer to it.
  if (due.length) connection.run('pragma foreign_keys = off');
  try {
    for (const { number, step } of due) {
      try {
        session.atomically(() => {
          const before = brokenReferences().length;
          const { migrator, finish } = migratorFor(connection, isNewInstall);
          const result = step(migrator) as Promise<unknown> | undefined;
          if (result?.then) throw new TypeError('a migration must be synchronous');
          finish();
          const broken = brokenReferences();
          if (broken.length > before)
            throw new DatabaseError(
              `it left rows of ${[...new Set(broken)].join(', ')} that refer to missing records`,
            );
          connection.run(`pragma user_version = ${number}`);
        });
      } catch (error) {
        throw new DatabaseError(
          `db: migration ${number} of "${connection.name}" failed and was undone: ${messageOf(error)}`,
        );
      }
    }
    if (latest > Math.max(stored, ...due.map(({ number }) => number)))
      connection.run(`pragma user_version = ${latest}`);
  } finally {
    session.prepared.clear();
    connection.run('pragma foreign_keys = on');
  }
}
