/** The least of a font file that carries a PostScript name. No browser can draw it. */
function fontNamed(name) {
  const words = (...values) => Buffer.from(Uint16Array.from(values).buffer).swap16();
  const text = Buffer.from(name, 'utf16le').swap16();
  const directory = [words(1, 0, 1, 0, 0, 0), Buffer.from('name'), words(0, 0, 0, 28, 0, 18 + text.length)];
  return Buffer.concat([...directory, words(0, 1, 18, 3, 1, 0x409, 6, text.length, 0), text]);
}

module.exports = { fontNamed };
