import { core, type Connection as Core, type Session } from '../db';

/** How many joli connections share each session. */
const users = new WeakMap<Session, number>();

/** An open database. */
export class Connection {
  /** What the ORM and joli share of this database. Not for apps. */
  readonly session: Session;
  /** The native database. */
  readonly database: Titanium.Database.DB;
  private connected = true;

  /** `file` is a bundled database, installed on the first launch. */
  constructor(
    /** The database's name. */
    readonly dbname: string,
    file?: string,
  ) {
    this.session = core.Session.of(dbname, file);
    this.database = this.session.connection.native;
    users.set(this.session, (users.get(this.session) ?? 0) + 1);
  }

  /** As in joli.js, a SELECT returns the native result set, which the caller must close. */
  execute(sql: string, params: unknown[] = []): Titanium.Database.ResultSet | null {
    return this.session.claim().execute({ sql, params });
  }

  /** The id of the row that was inserted last. */
  lastInsertRowId(): number {
    return this.session.claim().lastId();
  }

  /** Closes the database, unless another joli connection still uses it. */
  disconnect(): void {
    if (!this.connected) return;
    this.connected = false;
    users.set(this.session, (users.get(this.session) as number) - 1);
    if (!users.get(this.session)) this.session.close();
  }
}

/** What the classes of one `joli` object share. */
export interface Context {
  connection?: Connection;
}

export function sessionOf({ connection }: Context): Session {
  if (!connection)
    throw new Error(
      "joli: there is no connection; use require('joli').connect(name), or set joli.connection",
    );
  connection.session.claim();
  return connection.session;
}

export const coreOf = (context: Context): Core => sessionOf(context).connection;

/** Makes several writes last together or not at all. */
export class Transaction {
  private scope?: ReturnType<Session['begin']>;

  constructor(private readonly context: Context) {}

  /** Starts the transaction. One that starts inside another nests in it. */
  begin(): void {
    if (this.scope?.state === 'open') throw new Error('joli: the transaction has already begun');
    this.scope = sessionOf(this.context).begin(true);
  }

  private end(commit: boolean): void {
    if (!this.scope) throw new Error('joli: the transaction has not begun');
    sessionOf(this.context).end(this.scope, commit);
  }

  /** Keeps the writes since `begin()`. */
  commit(): void {
    this.end(true);
  }
  /** Undoes the writes since `begin()`. */
  rollback(): void {
    this.end(false);
  }
}
