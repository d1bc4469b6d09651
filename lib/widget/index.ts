export { checkRow, childrenOf } from './arguments';
export type { Binding } from './binding';
export { styled, syncNoteOf, text, titleOf, type Palette } from './look';
export type { Entry, Section, Surface } from './patch';
export { isProxy, nativeProps } from './props';
export { Scope } from './scope';
export { ask, hasStore } from './store';
export type * from './types';
export { RowsWidget } from './widget';
