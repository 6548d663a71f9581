export { type FeatureSink, FIRST_LETTER_BUCKET, BUCKETS, readFeatures } from './features';
export { type ScreenDescription, ScreenModel, type Thresholds } from './model';
export { HEADS, type Head, lengthFactor, MAX_RUN } from './runs';
export { readableForm, type ScreenOptions, screenText, type ScoredWindow } from './screen';
