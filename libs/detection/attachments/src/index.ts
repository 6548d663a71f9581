export * from './attachment';
export * from './encoding';
export * from './formats';
export * from './text-file';
