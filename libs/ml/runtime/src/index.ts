export { Ensemble } from './ensemble';
export { Gliner } from './gliner';
export { type LoadedNetwork, loadNetwork } from './network';
export { selfCheck } from './self-check';
export { Tokenizer } from './tokenizer';
