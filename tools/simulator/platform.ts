export type Platform = 'android' | 'ios';
