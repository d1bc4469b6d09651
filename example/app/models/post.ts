import * as wordpress from '/nitinol/wordpress';
import { site } from '../lib/site';

export const definition = wordpress.definition({ site, offline: true });
