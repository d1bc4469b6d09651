/** Android's SQLiteSession. It counts open transactions itself, and never asks SQLite whether one has ended. */
export class AndroidTransactions {
  private depth = 0;
  private innerFailed = false;

  constructor(
    private readonly run: (sql: string) => unknown,
    private readonly fail: (message: string) => never,
  ) {}

  /**
   * Carries out a statement that begins or ends a transaction, and returns false for any other.
   * Old Android reads only the first three letters. Newer ones skip comments, and know ROLLBACK TO.
   */
  intercept(sql: string, old: boolean): boolean {
    const text = old ? sql.trim() : sql.replace(/^(\s|--.*|\/\*[\s\S]*?\*\/)+/, '');
    if (/^beg/i.test(text)) this.begin();
    else if (/^(com|end)/i.test(text)) this.end(true);
    else if (/^rol/i.test(text) && (old || !/\sto\s/i.test(text))) this.end(false);
    else return false;
    return true;
  }

  private begin(): void {
    if (!this.depth) {
      this.run('begin exclusive');
      this.innerFailed = false;
    }
    this.depth++;
  }

  private end(commit: boolean): void {
    if (!this.depth) this.fail('Cannot perform this operation because there is no current transaction.');
    this.innerFailed ||= !commit;
    if (--this.depth === 0) this.run(this.innerFailed ? 'rollback' : 'commit');
  }
}
