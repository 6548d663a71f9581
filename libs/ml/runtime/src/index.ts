export { LoadedModels } from './loaded-models';
export { Gliner } from './gliner';
export { type LoadedNetwork, loadNetwork } from './network';
export { loadChecked, selfCheck } from './self-check';
export { Tokenizer } from './tokenizer';
