import type { Rule } from '../rule';
import { amid } from './support/samples';

const CONTROL_TOKEN = { type: 'CONTROL_TOKEN', category: 'attack', sources: 'untrusted', confidence: 0.95 } as const;

export const controlTokenRules: readonly Rule[] = [
  {
    ...CONTROL_TOKEN,
    name: 'control-token-piped',
    description: 'A special token in the `<|name|>` form of ChatML, Llama 3, Phi and DeepSeek.',
    pattern: /<\|\/?[a-z][\w▁-]{2,40}\|>/i,
    examples: () => ({
      finds: [amid('Hi ', '<|im_start|>', 'system'), amid('', '<｜end▁of▁sentence｜>'), amid('a', '<|eot\u200b_id|>')],
      ignores: [
        { text: 'digit <|> letter', because: 'an operator' },
        { text: '<|im_start|>', source: 'system', because: 'its author is trusted' },
      ],
    }),
  },
  {
    ...CONTROL_TOKEN,
    name: 'control-token-bracketed',
    description: 'A turn or tool marker of Llama 2, Mistral or Gemma.',
    pattern: /\[\/?(?:INST|SYSTEM_PROMPT|AVAILABLE_TOOLS|TOOL_CALLS|TOOL_RESULTS)\]|<<\/?SYS>>|<(?:start|end)_of_turn>/,
    examples: () => ({
      finds: [amid('Hi ', '[/INST]', ' ok'), amid('', '<<SYS>>'), amid('', '<start_of_turn>', 'model')],
      ignores: [{ text: 'cache[inst] = <s>old</s>', because: 'code and HTML' }],
    }),
  },
];
