const TOKENS = /'(?:[^']|'')*'|"(?:[^"]|"")*"|`[^`]*`|\[[^\]]*\]|--[^\n]*|\/\*[\s\S]*?\*\/|\?\d*|;/g;

const NEWER_THAN_3_9: [RegExp, string][] = [
  [/\bon\s+conflict\b[^;]*\bdo\s+(update|nothing)\b/i, 'UPSERT'],
  [/\breturning\b/i, 'RETURNING'],
  [/\bjsonb?(_\w+)?\s*\(|->/i, 'JSON1'],
  [/\)\s*(over\b|filter\s*\(\s*where)/i, 'a window function'],
  [/\balter\s+table\s+\S+\s+(drop\b|rename\s+(?!to\b))/i, 'RENAME or DROP COLUMN'],
  [
    /(\b(where|and|or|not|set|on|select)|[(,])\s*\([^()]*,[^()]*\)\s*([=<>!]|(not\s+)?in\b|is\b)/i,
    'a row value',
  ],
  [/\bnulls\s+(first|last)\b/i, 'NULLS FIRST or LAST'],
  [
    /\b(iif|unixepoch|unhex|concat|concat_ws|format|string_agg|pow|power|ceil|floor|pragma_\w+)\s*\(/i,
    'a newer function',
  ],
  [
    /\b(right|full)\s+(outer\s+)?join\b|\bdistinct\s+from\b|\bsqlite_schema\b|\bgenerated\s+always\b|\)\s*strict\b/i,
    'newer syntax',
  ],
  // A pragma's value and a column's default could always be a bare word.
  [/\b(true|false)\b(?<!^\s*pragma\b[^]*|\bdefault\s+\w+)/i, 'TRUE or FALSE'],
];

export interface SqlText {
  /** The first statement. */
  statement: string;
  /** Whatever follows its semicolon. */
  rest: string;
  variables: number;
  /** What SQLite 3.9 would not understand. */
  tooNew?: string;
}

export function readSql(sql: string): SqlText {
  // A trigger's body has semicolons of its own.
  const isTrigger = /^\s*create\s+(temp\w*\s+)?trigger\b/i.test(sql);
  let end = sql.length;
  let variables = 0;
  for (const { 0: token, index } of sql.matchAll(TOKENS)) {
    if (token[0] === '?')
      variables = token.length > 1 ? Math.max(variables, Number(token.slice(1))) : variables + 1;
    // SQLite passes over an empty statement at the start.
    if (token === ';' && !isTrigger && index > 0) {
      end = index;
      break;
    }
  }
  const statement = sql.slice(0, end);
  const syntax = statement.replace(TOKENS, (token) => (/^[-/]/.test(token) ? ' ' : 'x'));
  const tooNew = NEWER_THAN_3_9.find(([pattern]) => pattern.test(syntax))?.[1];
  return { statement, rest: sql.slice(end + 1).trim(), variables, tooNew };
}

/** The SQLite library binds whole numbers as integers; adding 0.0 makes them the REALs that iOS binds. */
export function withRealNumbers(sql: string, values: unknown[]): string {
  let position = 0;
  return sql.replace(TOKENS, (token) => {
    if (token[0] !== '?') return token;
    const number = token.length > 1 ? Number(token.slice(1)) : position + 1;
    position = Math.max(position, number);
    return typeof values[number - 1] === 'number' ? `(${token}+0.0)` : token;
  });
}

/** Phones read a double-quoted word that names no column as text. */
export function withStringLiteral(sql: string, word: string): string {
  const quoted = `"${word.replaceAll('"', '""')}"`;
  return sql.replace(TOKENS, (token) => (token === quoted ? `'${word.replaceAll("'", "''")}'` : token));
}
