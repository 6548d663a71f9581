export { type Architecture, toOnnx, wordEmbeddingsOf } from './convert';
export type { Precision } from './layers';
export { type StoredTensor, Weights } from './safetensors';
