import type { Controller } from '../../../lib/widget';
import { createTable } from '../lib';

declare const $: Controller;
declare const exports: object;

Object.assign(exports, createTable($));
