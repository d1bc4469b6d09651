import * as wordpress from '/nitinol/wordpress';
import { currentLogin, site } from '../lib/site';

export const definition = wordpress.definition({
  site,
  auth: currentLogin,
  offline: true,
  embed: false,
  query: { status: 'draft', orderby: 'menu_order', order: 'asc' },
});
