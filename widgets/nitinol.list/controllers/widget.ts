import type { Controller } from '../../../lib/widget';
import { createList } from '../lib';

declare const $: Controller;
declare const exports: object;

Object.assign(exports, createList($));
