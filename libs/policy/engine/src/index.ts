export { asksAboutFindings, coversFinding, coversSubject, type FindingFacts, namesKind } from './conditions';
export * from './detector-specs';
export * from './evaluate';
export * from './rule-spec';
export * from './starter-rules';
