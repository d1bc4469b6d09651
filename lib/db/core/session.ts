import { Connection } from './connection';
import { DatabaseError } from './errors';

export interface Transaction {
  /**
   * Runs `work` inside this transaction. Needed only after awaiting something other than a database call,
   * and around helpers that await.
   */
  run<T>(work: () => T | Promise<T>): Promise<T>;
}

interface Scope {
  /** The transaction that this one is nested in. */
  parent?: Scope;
  /** Whether it has ended, and how. */
  state: 'open' | 'committed' | 'rolled back';
  /** Begun and ended by hand, as joli does. All synchronous statements belong to it. */
  manual?: boolean;
  /** The first statement that failed in it. */
  failure?: { error: unknown };
  /** The calls made before the callback first returned. */
  early?: Promise<unknown>[];
  /** What to take back in memory if it does not last. */
  undo: (() => void)[];
}

interface Waiter {
  scope?: Scope;
  run(): void;
}

type Reaction = (value: unknown) => unknown;

const NOW = Promise.resolve();
const BUSY_AFTER = 5000;
const sessions = new Map<string, Session>();

const isThenable = (value: unknown): value is Promise<unknown> =>
  typeof (value as Promise<unknown> | undefined)?.then === 'function';

/** A connection, and whose turn it is. One for each database, whichever API opens it. */
export class Session {
  /** The database itself. */
  readonly connection: Connection;
  /** The tables known to fit their models. A rollback may have taken one away again. */
  readonly prepared = new Set<object>();
  private readonly open: Scope[] = [];
  private waiting: Waiter[] = [];
  /** The transaction that the running code belongs to. */
  private current?: Scope;

  private constructor(name: string, bundled?: string) {
    this.connection = new Connection(name, bundled);
    this.connection.onFailure = () => this.noticeRollback();
  }

  /** The session of the database with this name, which is opened if need be. */
  static of(name: string, bundled?: string): Session {
    if (!sessions.has(name)) sessions.set(name, new Session(name, bundled));
    return sessions.get(name) as Session;
  }

  /** Closes the database. The next `of` opens it again. */
  close(): void {
    if (sessions.get(this.connection.name) === this) sessions.delete(this.connection.name);
    this.connection.close();
  }

  private get top(): Scope | undefined {
    return this.open[this.open.length - 1];
  }

  private within<T>(scope: Scope | undefined, work: () => T): T {
    const outer = this.current;
    this.current = scope;
    try {
      return work();
    } finally {
      this.current = outer;
    }
  }

  /** Starts a transaction, or a savepoint inside the open one. */
  begin(manual = false): Scope {
    this.connection.run(this.top ? `savepoint level${this.open.length}` : 'begin immediate');
    this.open.push({ parent: this.top, state: 'open', manual, undo: [] });
    return this.top as Scope;
  }

  /** Commits or rolls back the innermost transaction. */
  end(scope: Scope, commit: boolean): void {
    if (scope !== this.top)
      throw new DatabaseError(
        `db: ${scope.state === 'open' ? 'an inner transaction is still open' : `the transaction was already ${scope.state}`}`,
      );
    const savepoint = scope.parent && `level${this.open.length - 1}`;
    try {
      if (commit && scope.state !== 'open') throw new DatabaseError('db: SQLite rolled the transaction back');
      if (commit) this.connection.run(savepoint ? `release ${savepoint}` : 'commit');
      if (commit) scope.state = 'committed';
      if (commit && scope.parent) for (const step of scope.undo) scope.parent.undo.push(step);
    } finally {
      if (scope.state !== 'committed') this.rollBack(scope, savepoint);
      this.open.pop();
      if (this.waiting.length) void NOW.then(() => this.wake());
    }
  }

  private rollBack(scope: Scope, savepoint: string | undefined): void {
    scope.state = 'rolled back';
    this.prepared.clear();
    for (const step of scope.undo.reverse()) step();
    const { connection } = this;
    if (!savepoint) {
      // After a failed commit Android believes that no transaction is open. The semicolon gets past it to SQLite.
      if (!connection.attempt('rollback')) connection.attempt(';rollback');
      return;
    }
    // The comment keeps old Android from taking this for a whole rollback.
    if (!connection.attempt(`/**/ rollback to ${savepoint}`) || !connection.attempt(`release ${savepoint}`))
      this.abandon();
  }

  /**
   * SQLite may end the whole transaction by itself when a statement fails, as on a full disk. Only then can another
   * begin, and that one holds whatever is still written until the outermost scope rolls it back.
   * The semicolon hides the statement from Android, which keeps its own count of transactions.
   */
  private noticeRollback(): void {
    if (this.top && this.connection.attempt(';begin')) this.abandon();
  }

  /** No open part may commit any more. Each still ends in its turn. */
  private abandon(): void {
    for (const scope of this.open) scope.state = 'rolled back';
  }

  /** Runs `step` if the open transaction is rolled back. */
  onRollback(step: () => void): void {
    this.top?.undo.push(step);
  }

  /** All of a synchronous job, or none of it. */
  atomically<T>(work: () => T): T {
    const scope = this.begin();
    let result: T;
    try {
      result = this.within(scope, work);
    } catch (error) {
      this.end(scope, false);
      throw error;
    }
    this.end(scope, true);
    return result;
  }

  /** For synchronous callers, which cannot wait for a transaction that is not theirs. */
  claim(): Connection {
    if (this.top && !this.top.manual && this.top !== this.current) {
      throw new DatabaseError(
        'db: an asynchronous transaction is open on this database, and a synchronous call cannot wait for it',
      );
    }
    return this.connection;
  }

  private hasTurn(scope: Scope | undefined): boolean {
    let owner = scope;
    while (owner?.state === 'committed') owner = owner.parent;
    return owner === this.top || (owner !== undefined && !this.open.includes(owner));
  }

  private wake(): void {
    for (let next; (next = this.waiting.find(({ scope }) => this.hasTurn(scope)));) {
      this.waiting = this.waiting.filter((waiter) => waiter !== next);
      next.run();
    }
  }

  /** Runs a synchronous job now if it may, and otherwise in turn. */
  private inTurn<T>(scope: Scope | undefined, job: () => T | Promise<T>, patient = false): Promise<T> {
    return new Promise((resolve, reject) => {
      const run = (): void => {
        try {
          resolve(this.within(scope, job));
        } catch (error) {
          if (scope) scope.failure ??= { error };
          reject(error);
        }
      };
      if (this.hasTurn(scope) && !this.waiting.some((waiter) => waiter.scope === scope)) return run();
      const waiter = { scope, run: () => (clearTimeout(timer), run()) };
      this.waiting.push(waiter);
      const timer = setTimeout(() => {
        if (patient) return;
        this.waiting = this.waiting.filter((other) => other !== waiter);
        reject(
          new DatabaseError(
            'db: waited 5 s for an open transaction. If this call belongs to it, wrap it in tx.run().',
          ),
        );
      }, BUSY_AFTER);
    });
  }

  /**
   * Makes whatever awaits `promise` go on inside `scope`. Promise jobs run in order, so exactly the jobs that a
   * reaction queues fall between the two around it, and unrelated work never does.
   */
  private resuming<T>(scope: Scope | undefined, promise: Promise<T>): Promise<T> {
    if (!scope) return promise;
    const inside = (react?: Reaction | null): Reaction | undefined =>
      react
        ? (value) => {
            void NOW.then(() => (this.current = scope));
            try {
              return this.within(scope, () => react(value));
            } finally {
              void NOW.then(() => (this.current = undefined));
            }
          }
        : undefined;
    const then = (onValue?: Reaction, onError?: Reaction): Promise<unknown> =>
      this.resuming(scope, Promise.prototype.then.call(promise, inside(onValue), inside(onError)));
    // Without its constructor, `await` calls the promise's own `then`.
    return Object.assign(promise, { constructor: undefined, then }) as Promise<T>;
  }

  /** The entry for every asynchronous call. */
  schedule<T>(job: (connection: Connection) => T): Promise<T> {
    const scope = this.current;
    const promise = this.resuming(
      scope,
      this.inTurn(scope, () => {
        for (let owner = scope; owner; owner = owner.parent) {
          if (owner.state === 'rolled back') throw new DatabaseError('db: the transaction was rolled back');
        }
        return job(this.connection);
      }),
    );
    scope?.early?.push(promise);
    return promise;
  }

  /** Runs the callback in a transaction once it is its turn. */
  transaction<T>(callback: (transaction: Transaction) => T | Promise<T>): Promise<T> {
    const outer = this.current;
    const perform = async (scope: Scope): Promise<T> => {
      const run = <R>(work: () => R | Promise<R>): Promise<R> =>
        this.resuming(scope, new Promise<R>((resolve) => resolve(this.within(scope, work))));
      const finish = (commit: boolean): Promise<void> =>
        this.inTurn(scope, () => this.end(scope, commit && scope.state === 'open'), true);
      let result: T;
      try {
        const early: Promise<unknown>[] = (scope.early = []);
        const returned = this.within(scope, () => callback({ run }));
        scope.early = undefined;
        // A synchronous callback cannot have caught the failure of its statements.
        if (!isThenable(returned) && scope.failure) {
          for (const promise of early) promise.catch(() => {});
          throw scope.failure.error;
        }
        result = isThenable(returned) ? ((await returned) as T) : returned;
      } catch (error) {
        await finish(false);
        throw error;
      }
      await finish(true);
      if (scope.state !== 'committed') throw new DatabaseError('db: SQLite rolled the transaction back');
      return result;
    };
    return this.resuming(
      outer,
      this.inTurn(outer, () => perform(this.begin())),
    );
  }
}
