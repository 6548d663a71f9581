export * as guard from './generated/sallyport/v1/guard';
export * as lane from './generated/sallyport/internal/v1/lane';
export type * from './messages';
export * from './org-settings';
export * from './request-error';
export * from './services';
export type * from './usage';
export * from './vocabulary';
