/** Links open in a new tab, so that the frame keeps the app's page. */
function followLink(event: MouseEvent): void {
  const link = (event.target as Element).closest('a');
  if (!link) return;
  event.preventDefault();
  const href = link.getAttribute('href') ?? '';
  if (href.startsWith('#')) link.ownerDocument.getElementById(href.slice(1))?.scrollIntoView();
  else if (/^https?:/i.test(href)) window.open(href, '_blank', 'noreferrer');
}

/** Shows a WebView's `html`. The sandbox runs no scripts, because they could send gestures to the app. */
export function fillWebView(frame: HTMLIFrameElement, html: unknown): void {
  const page = String(html ?? 'A WebView is drawn only from its html');
  if (frame.srcdoc === page) return;
  frame.setAttribute('sandbox', 'allow-same-origin');
  frame.onload = () => frame.contentDocument?.addEventListener('click', followLink);
  frame.srcdoc = page;
}
