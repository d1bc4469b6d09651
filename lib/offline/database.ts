import { core, open, type Connection, type Session } from '../db';

export const DATABASE = 'nitinol_offline';

/** Format 1. A released step never changes: add the next one instead. */
const FORMAT_1 = [
  // What servers have said. `key` is "r:" and a record's id, or "p:", a query's digest and a page number.
  'create table cache (store text, key text, json text, size integer, used integer, primary key (store, key))',
  'create index cache_by_use on cache (used)',
  // One row for each record with unsent work. `due` is null once it has failed.
  `create table outbox (seq integer primary key autoincrement, store text, key text, is_new integer, due integer,
    hold integer, attempts integer, waits_for text, json text, unique (store, key))`,
  'create index outbox_by_due on outbox (store, due, seq)',
  'create index outbox_new on outbox (store, is_new, seq)',
  'create index outbox_waiting on outbox (waits_for)',
  // The server id that each local id became.
  'create table alias (local text primary key, store text, id text)',
  'create index alias_by_id on alias (store, id)',
  // Sums, kept by triggers so that nothing has to count rows.
  'create table tally (store text primary key, model text, account text, bytes integer default 0, pending integer default 0, failed integer default 0)',
  'create trigger cache_in after insert on cache begin update tally set bytes = bytes + new.size where store = new.store; end',
  'create trigger cache_out after delete on cache begin update tally set bytes = bytes - old.size where store = old.store; end',
  `create trigger outbox_in after insert on outbox begin
    update tally set pending = pending + (new.due is not null), failed = failed + (new.due is null) where store = new.store; end`,
  `create trigger outbox_out after delete on outbox begin
    update tally set pending = pending - (old.due is not null), failed = failed - (old.due is null) where store = old.store; end`,
  `create trigger outbox_turn after update of due on outbox when (new.due is null) != (old.due is null) begin
    update tally set pending = pending + (old.due is null) * 2 - 1, failed = failed + (new.due is null) * 2 - 1 where store = new.store; end`,
];

let opened: Session | undefined;

export function session(): Session {
  if (!opened) {
    open(DATABASE, {
      migrations: { 1: (migrator) => FORMAT_1.forEach((statement) => migrator.execute(statement)) },
    });
    opened = core.Session.of(DATABASE);
    // A restored outbox would send again what has been sent since the backup.
    opened.connection.excludeFromBackup();
  }
  return opened;
}

export const db = (): Connection => session().connection;

export const atomically = <T>(work: () => T): T => session().atomically(work);

export const rows = (sql: string, params: unknown[], width: number): unknown[][] =>
  db().select({ sql, params }, width).rows;
