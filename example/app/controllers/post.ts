import { plainText } from '/nitinol/wordpress';
import { followTheme } from '../lib/theme';

declare const $: Nitinol.Controller<
  { window: Titanium.UI.Window; picture: Titanium.UI.ImageView } & Record<
    'headline' | 'byline' | 'body',
    Titanium.UI.Label
  >,
  { model: Nitinol.Model }
>;

const { title, image, authorName, date, content = '', terms = [] } = $.args.model.attributes;

$.picture.applyProperties(image ? { image } : { visible: false, height: 0 });
$.headline.text = title;
$.byline.text = [authorName, date?.toDateString(), terms[0]?.name].filter(Boolean).join(' · ');
$.body.text = content.split('</p>').map(plainText).filter(Boolean).join('\n\n');

export const cleanup = followTheme(({ background, text, muted }) => {
  $.window.backgroundColor = background;
  $.headline.color = $.body.color = text;
  $.byline.color = muted;
});
