import { quote } from '../core/sql';
import { names, neighbour, sameName, tokensOf } from '../core/tokens';

// Edits of the definitions in a CREATE TABLE or CREATE INDEX, which are given as tokens.

const CONSTRAINT = /^(constraint|primary|not|null|unique|check|default|collate|references|generated|as)$/i;

/** Where the definition names this column of `table`. It belongs to `owner`, and may refer to other tables. */
export function usesOf(tokens: string[], owner: string, table: string, column: string): number[] {
  let depth = 0;
  /** The table after the last REFERENCES, while its list of columns may follow. */
  let referred: string | undefined;
  let isCondition = false;
  return tokens.flatMap((token, at) => {
    if (!token.trim()) return [];
    const before = neighbour(tokens, at, -1);
    depth += token === '(' ? 1 : token === ')' ? -1 : 0;
    if (before === 'references') referred = token;
    else if (!depth) referred = undefined;
    const isUse =
      (depth > 0 || isCondition) &&
      names(token, column) &&
      (referred ? names(referred, table) : sameName(owner, table)) &&
      before !== 'collate' &&
      !/^[(.]$/.test(neighbour(tokens, at, 1));
    isCondition ||= sameName(token, 'where');
    return isUse ? [at] : [];
  });
}

export const replaceAt = (tokens: string[], places: number[], name: string): string =>
  tokens.map((token, at) => (places.includes(at) ? quote(name) : token)).join('');

/** Replaces keywords, and never the inside of quotes or brackets. The pattern sees each of those as one `#`. */
export function replaceWords(text: string, pattern: RegExp, replace: (found: string) => string): string {
  const parts: string[] = [];
  let depth = 0;
  for (const token of tokensOf(text)) {
    if (depth) parts[parts.length - 1] += token;
    else parts.push(token);
    depth += token === '(' ? 1 : token === ')' ? -1 : 0;
  }
  const masked = parts.map((part) => (/^[\w\s]+$/.test(part) ? part : '#'));
  const match = pattern.exec(masked.join(''));
  if (!match) return text;
  const upTo = (length: number): number => {
    let count = 0;
    for (let seen = 0; seen < length; count++) seen += masked[count].length;
    return count;
  };
  const [start, end] = [upTo(match.index), upTo(match.index + match[0].length)];
  return (
    parts.slice(0, start).join('') + replace(parts.slice(start, end).join('')) + parts.slice(end).join('')
  );
}

/** Removes a column's constraint, with its name and its ON CONFLICT. */
export const withoutConstraint = (text: string, words: string): string =>
  replaceWords(
    text,
    new RegExp(`(\\bconstraint\\s*(\\w+|#)\\s*)?\\b${words}\\b(\\s+on\\s+conflict\\s+\\w+)?`, 'i'),
    () => '',
  );

/** What follows the name and the type in a column's definition. */
export function constraintsOf(tokens: string[]): string {
  const start = tokens.findIndex((token, at) => at > 0 && CONSTRAINT.test(token));
  return start < 0 ? '' : ` ${tokens.slice(start).join('')}`;
}
