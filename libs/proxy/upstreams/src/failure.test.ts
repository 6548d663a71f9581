import { parseExact } from '@sallyport/platform/json';
import fc from 'fast-check';
import { errorOf, withoutKey } from './failure';

const key = fc.stringMatching(/^[A-Z\d+/=_-]{24,60}$/);

describe("a provider's key", () => {
  it('is masked whole, cut short or encoded, and the words around it are kept', () => {
    const forms = [
      (key) => key,
      (key) => `"${key}",`,
      (key) => `${key.slice(0, 8)}***`,
      (key) => `...${key.slice(-8)}`,
      (key) => `?key=${encodeURIComponent(key)}`,
      ...['', 'u:', 'me:', 'you:'].map((user) => (key) => Buffer.from(user + key).toString('base64')),
    ];
    fc.assert(
      fc.property(key, fc.constantFrom(...forms), (key, form) => {
        expect(withoutKey(`bad key ${form(key)} here`, key)).toBe('bad key [REDACTED] here');
      }),
    );
  });

  it('is in no field of an error, wherever a long message is cut', () => {
    fc.assert(
      fc.property(key, fc.integer({ min: 1940, max: 2010 }), (key, length) => {
        const message = `${'x'.repeat(length)} ${key}`;
        const error = errorOf(403, { error: { message, type: key, code: key, param: key, other: key } }, key);
        expect(JSON.stringify(error)).not.toContain(key.slice(0, 8));
        expect(error.message.length).toBeLessThanOrEqual(2000);
      }),
    );
  });
});

describe("a provider's error", () => {
  it.each([
    ['OpenAI', { error: { message: 'No.', type: 't', code: 'c', param: 'p' } }, { type: 't', code: 'c', param: 'p' }],
    ['Anthropic', { type: 'error', error: { type: 't', message: 'No.' } }, { type: 't' }],
    ['Google', [{ error: { code: 400, message: 'No.', status: 'INVALID' } }], { type: 'INVALID' }],
    ['vLLM', { object: 'error', message: 'No.', type: 't', code: 400 }, { type: 't' }],
    ['Ollama', { error: 'No.' }, {}],
    ['FastAPI', { detail: 'No.' }, {}],
  ])("from %s takes OpenAI's shape", (_, body, fields) => {
    expect(errorOf(400, body)).toEqual({ message: 'No.', type: 'provider_error', code: null, param: null, ...fields });
  });

  it('has a message whatever the body is', () => {
    expect(errorOf(404, undefined).message).toBe('the provider answered 404');
    fc.assert(fc.property(fc.jsonValue(), (body) => typeof errorOf(400, body).message === 'string'));
  });

  it('does not take a long number for text', () => {
    expect(errorOf(400, parseExact('{"error":{"code":12345678901234567890}}')).code).toBeNull();
  });
});
