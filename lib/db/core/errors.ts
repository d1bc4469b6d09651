/** SQLite refused a statement, or the database cannot be used. It holds the statement but none of its values. */
export class DatabaseError extends Error {
  override readonly name: string = 'DatabaseError';
}

/** The database was written by a later version of the app. */
export class VersionError extends DatabaseError {
  override readonly name = 'VersionError';
}

export const messageOf = (error: unknown): string => String((error as Error | undefined)?.message ?? error);
