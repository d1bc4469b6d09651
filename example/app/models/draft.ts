import * as wordpress from '/nitinol/wordpress';
import { auth, site } from '../lib/site';

export const definition = wordpress.definition({
  site,
  auth,
  offline: true,
  embed: false,
  query: { status: 'draft', orderby: 'menu_order', order: 'asc' },
});
