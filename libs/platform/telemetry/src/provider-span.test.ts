import { ProviderSpan } from './provider-span';

/** Returns the attributes that a call's span ends with, and how often it ended. */
function spanAfter(use) {
  const span = { ends: 0 };
  const end = (error) => Object.assign(span, { error, ends: span.ends + 1 });
  const tracer = { start: () => ({ set: (more) => Object.assign(span, more), end }) };
  use(new ProviderSpan({ tracer }, { kind: 'openai', api: 'responses', url: new URL('https://x.test') }));
  return span;
}

it.each([
  [{ prompt_tokens: 12, completion_tokens: 5, cached_tokens: 2 }, [12, 5, 2]],
  [{ prompt_tokens: -1, completion_tokens: 0.5, cached_tokens: 1e300 }, [undefined, undefined, undefined]],
])('takes only counts from the usage %j', (usage, expected) => {
  const span = spanAfter((call) => call.end('ok', usage));
  expect(['input', 'output', 'cache_read.input'].map((kind) => span[`gen_ai.usage.${kind}_tokens`])).toEqual(expected);
});

it.each([
  [200, 'failed', 'failed', 'failed'],
  [429, 'failed', 'rate_limited', 'rate_limited'],
  [404, 'failed', 'refused', 'refused'],
  [200, 'cancelled', 'cancelled', undefined],
])('calls a status of %s that ends as %s %s, once', (status, ending, result, error) => {
  const span = spanAfter((call) => {
    call.responded(status);
    call.end(ending);
    call.end('ok');
  });
  expect(span).toMatchObject({ 'sallyport.result': result, error, ends: 1 });
});
