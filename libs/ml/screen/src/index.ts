export { type FeatureSink, FIRST_LETTER_BUCKET, BUCKETS, readFeatures } from './features';
export { type ScreenDescription, ScreenModel, type Thresholds } from './model';
export { HEADS, type Head, LENGTH_FACTORS, MAX_RUN, TOXIC_STRETCH } from './runs';
export { readableForm, type ScreenOptions, screenText, type ScoredWindow } from './screen';
