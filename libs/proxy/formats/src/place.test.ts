import { applyFieldEdits } from './apply-edits';
import { Collector } from './collector';

function deepBody(leaf) {
  let value = leaf;
  for (let depth = 0; depth < 50; depth += 1) value = { ['k'.repeat(40)]: value };
  const body = { extra: value };
  const collector = new Collector();
  collector.request(body, () => 'user');
  return { body, fields: collector.fields };
}

it('keeps the labels of deep fields short, and shares their paths', () => {
  const [first, second] = deepBody(['one', 'two']).fields;
  expect(first.label).toMatch(/^extra\.k.{0,160}…$/);
  expect(first.path.parent).toBe(second.path.parent);
});

it('edits a deep field, also from a copy that crossed to another thread', () => {
  const { body, fields } = deepBody(['one', 'two']);
  applyFieldEdits(body, [{ field: structuredClone(fields[1]), text: 'three' }]);
  expect(JSON.stringify(body)).toContain('["one","three"]');
});

it('inspects a word under `type` in a free-form map that the label does not reach', () => {
  expect(deepBody({ metadata: { type: 'hunter' } }).fields).toMatchObject([{ text: 'hunter' }]);
});
