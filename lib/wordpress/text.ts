import { decodeHTML } from 'entities/decode';

/** HTML as a label would show it. Tags go first, so that an escaped `<` stays text. */
export function plainText(html: string): string {
  const text = html
    .replace(/<!--[\s\S]*?-->|<(script|style)\b[\s\S]*?<\/\1\s*>/gi, '')
    .replace(/<\/?(p|br|div|li|h[1-6]|tr|td|blockquote)\b[^>]*>/gi, ' ')
    .replace(/<\/?[a-z][^>]*>/gi, '');
  return decodeHTML(text.replace(/[ \t\r\n]+/g, ' ')).trim();
}

/** Escapes just enough for `plainText` to give the same text back. */
export function escapeText(text: string): string {
  return text
    .replace(/&[#\w]+;?/g, (word) => (decodeHTML(word) === word ? word : `&amp;${word.slice(1)}`))
    .replace(/</g, '&lt;');
}
