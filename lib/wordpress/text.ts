import { decodeHTML } from 'entities/decode';

/** The rest of a tag after its name. A quoted value may hold a ">". */
const TAG_END = `(?:[^>=]|=\\s*"[^"]*"|=\\s*'[^']*'|=(?!\\s*["']))*>`;
const BREAKING_TAG = RegExp(`</?(p|br|div|li|h[1-6]|tr|td|blockquote|figcaption)\\b${TAG_END}`, 'gi');
const TAG = RegExp(`</?[a-z]${TAG_END}|</?[a-z][^>]*>`, 'gi');

/** HTML as a label would show it. Tags go first, so that an escaped `<` stays text. */
export function plainText(html: string): string {
  const text = html
    .replace(/<!--[\s\S]*?-->|<(script|style)\b[\s\S]*?<\/\1\s*>/gi, '')
    .replace(BREAKING_TAG, ' ')
    .replace(TAG, '');
  return decodeHTML(text.replace(/[ \t\r\n]+/g, ' ')).trim();
}

/** Escapes just enough for `plainText` to give the same text back. */
export function escapeText(text: string): string {
  return text
    .replace(/&[#\w]+;?/g, (word) => (decodeHTML(word) === word ? word : `&amp;${word.slice(1)}`))
    .replace(/</g, '&lt;');
}

/** What stays the same when a body is rendered twice. A gallery's ids and a form's nonces do not. */
export const gistOf = (html: string): string =>
  [plainText(html), ...(html.match(/\b(src|href)=["'][^"'?#]+/g) ?? [])].join();
