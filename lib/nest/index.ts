export { enableDebug, nest } from './fill';
export { calc, extension, object, set, type Result, type Shape } from './shapes';
