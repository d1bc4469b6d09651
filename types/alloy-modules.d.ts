// Alloy's builtins, such as alloy/moment, come without types.
declare module 'alloy/*';
