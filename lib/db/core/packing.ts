import { decodeText, type Stored } from './values';

// A packed row is one text in which each value ends with END. Null is empty, an integer is its digits, and text
// starts with TEXT. A float is a mark and two integers, because SQLite does not print floats exactly everywhere.
const END = '\x1f';
const TEXT = 'T';
const FLOAT = 'F';
const SMALL_FLOAT = 'S';
/** Marks a Blob, or a float beyond the two scales. It has to be read from its own column. */
const APART = 'X';

const SCALE = 2 ** 62;
const SCALE_SQL = '4611686018427387904';
/** At most 1 MB of UTF-8. A longer row is cut, and its missing END shows that. */
const MAX_CHARACTERS = 250_000;
/** The values of a larger row would not fit into Android's 2 MB beside their packed copy. */
const MAX_BYTES_BESIDE = 900_000;
/** Text that a bridge may treat differently alone: with NUL, with broken UTF-8, or behind a byte-order mark. */
const UNSURE = new RegExp(`[\\0\\uFFFD]|${TEXT}[\\uFEFF\\uFFFE]`);

/** Joins by halves, because SQLite limits the depth of an expression. */
function chain(terms: string[], operator: string): string {
  if (terms.length <= 8) return terms.join(operator);
  const half = terms.length >> 1;
  return `(${chain(terms.slice(0, half), operator)})${operator}(${chain(terms.slice(half), operator)})`;
}

/** From 2^-10 to 2^63, a float's whole part and its scaled fraction are both exact integers. */
const halvesOf = (value: string): string =>
  `cast(${value} as int)||' '||cast((${value}-cast(${value} as int))*${SCALE_SQL} as int)`;

function packValue(name: string): string {
  // Only a numeric column equals the text '0', and such a column never holds -0.
  const float =
    `case when abs(${name}) between 1e-3 and 9e18 then '${FLOAT}'||${halvesOf(name)} when ${name}='0' then 0 ` +
    `when abs(${name}) between 1e-21 and 1e-3 then '${SMALL_FLOAT}'||${halvesOf(`${name}*${SCALE_SQL}`)} else '${APART}' end`;
  // An END within text gets the escape that `decodeText` undoes.
  const text = `'${TEXT}'||replace(${name},'${END}','\uFDD0\u{F001F}')`;
  return `case typeof(${name}) when 'integer' then ${name} when 'text' then ${text} when 'real' then ${float} when 'null' then '' else '${APART}' end||'${END}'`;
}

/** Wraps a SELECT so that its first column is the packed row. With `beside`, its own columns follow. */
export function packedSelect(select: string, width: number, beside: boolean): string {
  const names = Array.from({ length: width }, (_, index) => `c${index}`);
  let columns = `substr(${chain(names.map(packValue), '||')},1,${MAX_CHARACTERS})`;
  if (beside) {
    const sizes = names.map((name) => `ifnull(length(cast(${name} as blob)),0)`);
    columns = `case when ${chain(sizes, '+')}<${MAX_BYTES_BESIDE} then ${columns} else '' end,*`;
  }
  return `select ${columns} from (with nitinol_row(${names.join()}) as (${select}\n) select * from nitinol_row)`;
}

/** A row's values. Those that the text does not hold exactly are undefined. */
export function unpack(packed: unknown, width: number): (Stored | undefined)[] {
  const row = new Array<Stored | undefined>(width);
  if (typeof packed !== 'string' || UNSURE.test(packed)) return row;
  for (let index = 0, start = 0; index < width; index++) {
    const end = packed.indexOf(END, start);
    if (end < 0) return new Array<undefined>(width);
    const mark = packed[start];
    if (mark === TEXT) row[index] = decodeText(packed.slice(start + 1, end));
    else if (mark === END) row[index] = null;
    else if (mark === FLOAT || mark === SMALL_FLOAT) {
      const gap = packed.indexOf(' ', start);
      const value = Number(packed.slice(start + 1, gap)) + Number(packed.slice(gap + 1, end)) / SCALE;
      row[index] = mark === FLOAT ? value : value / SCALE;
    } else if (mark !== APART) row[index] = Number(packed.slice(start, end));
    start = end + 1;
  }
  return row;
}
