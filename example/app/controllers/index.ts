import { whenSignedIn } from '../lib/account';
import mvc from '../lib/routes';

mvc.stack($.posts).start('Posts');
const drafts = mvc.stack($.drafts);
drafts.start('Drafts');
whenSignedIn(() => drafts.action('Drafts'));

$.index.open();
