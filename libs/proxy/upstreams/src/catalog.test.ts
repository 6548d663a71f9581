import fc from 'fast-check';
import { Catalog, isSwitchedOff, nameOf } from './catalog';

const model = (model_id, fields = {}) => ({
  id: model_id,
  model_id,
  is_active: true,
  disabled_at: null,
  fallbacks: [],
  ...fields,
});
const provider = (name, fields = {}) => ({
  id: name,
  name,
  kind: 'openai_compatible',
  api_key: null,
  disabled_at: null,
  allow_unlisted_models: false,
  extra_fields: [],
  models: [],
  ...fields,
});
const open = (name, fields = {}) => provider(name, { allow_unlisted_models: true, ...fields });
const catalogOf = (...providers) => new Catalog(providers, undefined);

function resolved(catalog, name) {
  const target = catalog.resolve(name);
  return target && nameOf(target);
}

describe("a model's name", () => {
  const catalog = catalogOf(
    provider('local', { models: [model('small'), model('meta/large'), model('old', { is_active: false })] }),
    open('meta', { models: [model('old', { is_active: false })] }),
    open('first', { kind: 'openai' }),
    open('openai', { kind: 'openai' }),
    open('claude', { kind: 'anthropic' }),
  );

  it.each([
    ['local/small', 'local/small'],
    ['small', 'local/small'],
    ['local/SMALL', 'local/small'],
    ['local/meta/large', 'local/meta/large'],
    ['meta/new', 'meta/new'],
    ['gpt-5', 'openai/gpt-5'],
    ['o3-mini', 'openai/o3-mini'],
    ['claude-haiku', 'claude/claude-haiku'],
    ['gemini-pro', undefined],
    ['local/new', undefined],
    ['meta/old', undefined],
    ['old', undefined],
    ['nowhere/gpt-5', undefined],
    ['meta/', undefined],
    ['meta/../keys', undefined],
    ['meta/two words', undefined],
  ])('%s leads to %s', (name, expected) => expect(resolved(catalog, name)).toBe(expected));

  it('goes to the one provider that takes unlisted models, whoever its vendor is', () => {
    expect(resolved(catalogOf(provider('openai'), open('local')), 'gpt-5')).toBe('local/gpt-5');
  });

  it("may start with what is also a provider's name", () => {
    const both = catalogOf(provider('meta'), provider('local', { models: [model('meta/large')] }));
    expect(resolved(both, 'meta/large')).toBe('local/meta/large');
  });

  it('never gets round a switch or a retirement by its letter case or by leaving out the provider', () => {
    const id = fc.stringMatching(/^[a-z][a-z\d.-]{0,12}$/);
    const names = id.chain((id) => fc.tuple(fc.constant(id), fc.mixedCase(fc.constant(id))));
    fc.assert(
      fc.property(names, fc.constantFrom('', 'p/'), ([id, written], prefix) => {
        const targetWith = (fields) => catalogOf(open('p', { models: [model(id, fields)] })).resolve(prefix + written);
        expect(isSwitchedOff(targetWith({ disabled_at: new Date(0) }))).toBe(true);
        expect(targetWith({ is_active: false })).toBeUndefined();
      }),
    );
  });

  it('leads to the same target when it is given in full', () => {
    const part = fc.constantFrom('local', 'meta', 'small', 'large', 'old', 'gpt-5', 'Small', '');
    fc.assert(
      fc.property(fc.array(part, { minLength: 1, maxLength: 3 }), (parts) => {
        const full = resolved(catalog, parts.join('/'));
        fc.pre(full !== undefined);
        expect(resolved(catalog, full)).toBe(full);
      }),
    );
  });
});

describe('the catalogue', () => {
  it("chains a model's own fallbacks, without itself or those that are not active", () => {
    const models = [
      model('a', { fallbacks: ['p/a', 'p/gone', 'p/b'] }),
      model('b', { fallbacks: ['p/c'] }),
      model('c'),
      model('gone', { is_active: false }),
    ];
    const catalog = catalogOf(provider('p', { models }));
    expect(catalog.chainOf(catalog.resolve('p/a')).map(nameOf)).toEqual(['p/a', 'p/b']);
  });

  it("finds an earlier version's target under its provider's new name", () => {
    const target = catalogOf(open('p')).resolve('p/m');
    expect(isSwitchedOff(catalogOf(open('q', { id: 'p', disabled_at: new Date(0) })).current(target))).toBe(true);
    expect(catalogOf(open('p', { id: 'another' })).current(target)).toBeUndefined();
  });
});
