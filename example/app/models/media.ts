import * as wordpress from '/nitinol/wordpress';
import { currentLogin, site } from '../lib/site';

export const definition = wordpress.definition({ site, type: 'media', auth: currentLogin, offline: true });
