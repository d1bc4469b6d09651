import { openLink, postPage } from '/nitinol/wordpress';
import { followTheme } from '../lib/theme';

declare const $: Nitinol.Controller<
  { window: Titanium.UI.Window; page: Titanium.UI.WebView },
  { model: Nitinol.Model }
>;

$.page.onlink = openLink;
$.page.html = postPage($.args.model);

// The page follows the system's mode by itself. This is the colour that shows while it loads.
export const cleanup = followTheme(({ background }) => {
  $.window.backgroundColor = $.page.backgroundColor = background;
});
