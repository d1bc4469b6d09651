import mvc from '../lib/routes';
import { auth } from '../lib/site';

mvc.stack($.posts).start('Posts');
// Without credentials, the site is only read.
if (auth) mvc.stack($.drafts).start('Drafts');
else
  $.drafts.window.add(Ti.UI.createLabel({ text: 'Drafts need an application password.', color: '#767676' }));

$.index.open();
