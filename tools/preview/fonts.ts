import path from 'node:path';

const FAMILY = 1;
const FULL_NAME = 4;
const POSTSCRIPT_NAME = 6;

/** The names in a TrueType or OpenType file. A damaged file has none. */
function namesIn(font: Buffer): string[] {
  try {
    const tables = Array.from({ length: font.readUInt16BE(4) }, (_, index) => 12 + index * 16);
    const entry = tables.find((at) => font.toString('latin1', at, at + 4) === 'name');
    if (!entry) return [];
    const table = font.readUInt32BE(entry + 8);
    const strings = table + font.readUInt16BE(table + 4);
    return Array.from({ length: font.readUInt16BE(table + 2) }, (_, index) => table + 6 + index * 12)
      .filter((record) => [FAMILY, FULL_NAME, POSTSCRIPT_NAME].includes(font.readUInt16BE(record + 6)))
      .map((record) => {
        const start = strings + font.readUInt16BE(record + 10);
        // Dropping the zeros reads both of the encodings, for the Latin names that apps use.
        return font.toString('latin1', start, start + font.readUInt16BE(record + 8)).replaceAll('\0', '');
      });
  } catch {
    return [];
  }
}

/** Android goes by a font's file name, and iOS by the names inside it. */
export function findFont(
  resources: Map<string, Buffer>,
  family: string,
  android: boolean,
): Buffer | undefined {
  const wanted = family.toLowerCase().replace(/\.[ot]tf$/, '');
  const fonts = [...resources].filter(([file]) => /\.[ot]tf$/i.test(file));
  const found = fonts.filter(([file, bytes]) =>
    (android ? [path.posix.parse(file).name] : namesIn(bytes)).some((name) => name.toLowerCase() === wanted),
  );
  return (found.find(([file]) => /regular/i.test(file)) ?? found[0])?.[1];
}
