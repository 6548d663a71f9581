import { HEX, LETTERS, sample } from '../support/samples';
import { vendorKey, type VendorKey } from './vendor-key';

const KEYS: readonly VendorKey[] = [
  {
    name: 'sallyport-api-key',
    is: 'A Sallyport API key',
    pattern: /\bsp_[\w-]{43,}/,
    samples: () => [`sp_${sample(43)}`, `sp_-${sample(41)}_`],
  },
  {
    name: 'anthropic-api-key',
    is: 'An Anthropic API key, admin key or OAuth token',
    pattern: /sk-ant-[\w-]{24,}/,
    samples: () => [`sk-ant-api03-${sample(93)}AA`],
  },
  {
    name: 'openrouter-api-key',
    is: 'An OpenRouter API key',
    pattern: /sk-or-v1-[\da-f]{64,}/,
    samples: () => [`sk-or-v1-${sample(64, HEX)}`],
  },
  {
    name: 'openai-api-key',
    is: 'An OpenAI API key, or the key of a vendor that copies its `sk-` prefix',
    pattern: /\bsk-(?:(?:proj|svcacct|admin|None|live|test|lf)-[\w-]{20,}|[a-zA-Z\d]{20}[\w-]*)/,
    samples: () => [`sk-${sample(48)}`, `sk-proj-${sample(30)}_${sample(43)}`],
  },
  {
    name: 'huggingface-token',
    is: 'A Hugging Face access token',
    pattern: /\b(?:hf|api_org)_[a-zA-Z\d]{34,}/,
    samples: () => [`hf_${sample(34, LETTERS)}`],
  },
  { name: 'groq-api-key', is: 'A Groq API key', pattern: /gsk_[a-zA-Z\d]{48,}/, samples: () => [`gsk_${sample(52)}`] },
  { name: 'xai-api-key', is: 'An xAI API key', pattern: /xai-\w{70,}/, samples: () => [`xai-${sample(80)}`] },
  {
    name: 'perplexity-api-key',
    is: 'A Perplexity API key',
    pattern: /pplx-[a-zA-Z\d]{48,}/,
    samples: () => [`pplx-${sample(48)}`],
  },
  {
    name: 'replicate-api-token',
    is: 'A Replicate API token',
    pattern: /\br8_[\w-]{37,}/,
    samples: () => [`r8_${sample(37)}`],
  },
  {
    name: 'langsmith-api-key',
    is: 'A LangSmith API key',
    pattern: /lsv2_(?:pt|sk)_[\da-f]{32}_[\da-f]{10,}/,
    samples: () => [`lsv2_pt_${sample(32, HEX)}_${sample(10, HEX)}`],
  },
  {
    name: 'pinecone-api-key',
    is: 'A Pinecone API key',
    pattern: /pcsk_[a-zA-Z\d]{5,7}_[a-zA-Z\d]{60,}/,
    samples: () => [`pcsk_${sample(6)}_${sample(63)}`],
  },
  {
    name: 'nvidia-api-key',
    is: 'An NVIDIA API key',
    pattern: /nvapi-[\w-]{60,}/,
    samples: () => [`nvapi-${sample(64)}`],
  },
];

export const llmKeyRules = KEYS.map(vendorKey);
