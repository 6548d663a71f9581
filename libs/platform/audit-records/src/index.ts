export * from './canonical';
export * from './chain';
export * from './checkpoint';
export * from './counts';
export * from './csv';
export * from './export-check';
export * from './findings';
export * from './record';
