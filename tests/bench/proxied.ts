import { MockProvider } from '../support/mock-provider';
import type { Org } from '../support/org';
import { type Mode, type Product, startProduct } from '../support/product';

export const CHAT = '/v1/chat/completions';

export function chatBody(content: string, stream = false): string {
  return JSON.stringify({ model: 'mock/m', stream, messages: [{ role: 'user', content }] });
}

/** The turn in which an agent hands a tool's result to the model. */
export function toolResultBody(content: string): string {
  const call = { id: 'call_1', type: 'function', function: { name: 'look_up', arguments: '{}' } };
  const messages = [
    { role: 'user', content: 'Look it up, and tell me what it says.' },
    { role: 'assistant', content: null, tool_calls: [call] },
    { role: 'tool', tool_call_id: call.id, content },
  ];
  return JSON.stringify({ model: 'mock/m', messages });
}

export function addProvider(org: Org, mock: { url: string }): Promise<unknown> {
  const provider = { name: 'mock', kind: 'openai_compatible', allow_unlisted_models: true };
  return org.admin.create('/api/admin/providers', { ...provider, base_url: `${mock.url}/v1` });
}

/** Runs `work` with the product on rules alone, and a provider in this process that has yet to get a script. */
export async function withProxy<T>(mode: Mode, work: (product: Product, mock: MockProvider) => Promise<T>): Promise<T> {
  const product = await startProduct({ mode, env: { SALLYPORT_MODELS: 'off' } });
  const mock = await MockProvider.start(() => undefined);
  mock.keepsCalls = false;
  try {
    return await work(product, mock);
  } finally {
    mock.close();
    await product.stop();
  }
}
