export * from './calibration';
export * from './hypotheses';
export * from './models';
export type * from './profile';
export * from './profiles';
