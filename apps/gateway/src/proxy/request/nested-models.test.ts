import { Catalog } from '@sallyport/proxy/upstreams';
import { nestedModelsOf, withFallbacks } from './nested-models';
import { planRequest } from './plan';

const model = (model_id, disabled_at = null) => ({ model_id, disabled_at, is_active: true });
const ON = [model('on')];
const MIXED = [...ON, model('off', new Date(0))];

function sent(request, models, rules = []) {
  const catalog = new Catalog([
    { name: 'p', kind: 'anthropic', api_key: null, disabled_at: null, extra_fields: [], models },
  ]);
  const org = { catalog, policy: { config: { rules } }, filters: [], settings: {} };
  const plan = planRequest({ org, groupIds: [] }, 'messages', nestedModelsOf(request), catalog.resolve('p/on'));
  return withFallbacks(request, plan.keptFallbacks);
}

it('refuses a tool whose model is switched off, and no other', () => {
  const request = (name) => ({ tools: [{ name: 'plain' }, { type: 'advisor_20260301', model: name }] });
  expect(() => sent(request('OFF'), MIXED)).toThrow('tools[1].model names a model that is switched off');
  for (const name of ['on', 'unlisted']) expect(sent(request(name), MIXED)).toEqual(request(name));
});

it('keeps only the fallbacks that cannot lead to a model that is switched off', () => {
  const fallbacks = ['off', 'unknown', 'on'].map((name) => ({ model: name }));
  expect(sent({ fallbacks }, MIXED)).toEqual({ fallbacks: [{ model: 'on' }] });
  expect(sent({ fallbacks: 'default' }, MIXED)).toEqual({});
  expect(sent({ fallbacks: 'default' }, ON)).toEqual({ fallbacks: 'default' });
});

it.each([['default'], [[{ model: 'on' }]]])(
  'drops the fallbacks %j under an enforced rule about models',
  (fallbacks) => {
    const rule = (shadow, models) => ({ shadow, conditions: { models } });
    expect(sent({ fallbacks }, ON, [rule(false, ['p/x'])])).toEqual({});
    expect(sent({ fallbacks }, ON, [rule(true, ['p/x']), rule(false, [])])).toEqual({ fallbacks });
  },
);
