import type { DrawnNode } from '../protocol';
import { isOnline } from './assets';

const NO_NETWORK = `<meta http-equiv="Content-Security-Policy" content="img-src data:">`;

/** Links open in a new tab, so that the frame keeps the app's page. */
function followLink(event: MouseEvent): void {
  const link = (event.target as Element).closest('a');
  if (!link) return;
  event.preventDefault();
  const href = link.getAttribute('href') ?? '';
  if (href.startsWith('#')) link.ownerDocument.getElementById(href.slice(1))?.scrollIntoView();
  else if (/^https?:/i.test(href)) window.open(href, '_blank', 'noreferrer');
}

/** A remote page is not fetched: its address is shown as a link. */
function pageFor(url: unknown): string {
  if (!url) return '';
  const link = Object.assign(document.createElement('a'), { href: url, textContent: url });
  return `<p style="font: 15px system-ui; overflow-wrap: anywhere">This WebView shows ${link.outerHTML}</p>`;
}

/** Shows a WebView's page. The sandbox runs no scripts, because they could send gestures to the app. */
export function fillWebView(frame: HTMLIFrameElement, { html, url }: DrawnNode['props']): void {
  const page = String(html ?? pageFor(url));
  if (frame.srcdoc.replace(NO_NETWORK, '') === page) return;
  frame.setAttribute('sandbox', 'allow-same-origin');
  frame.onload = () => frame.contentDocument?.addEventListener('click', followLink);
  frame.srcdoc = isOnline() ? page : page.replace(/^\s*(<!doctype[^>]*>)?/i, `$&${NO_NETWORK}`);
}
