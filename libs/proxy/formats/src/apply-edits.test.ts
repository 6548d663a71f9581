import { applyFieldEdits } from './apply-edits';
import { MESSAGES } from './messages/format';

const thought = (thinking) => ({ type: 'thinking', thinking, signature: 's' });

function hidingSecrets(request) {
  const fields = MESSAGES.requestTexts(request).fields.filter(({ text }) => text.includes('secret'));
  applyFieldEdits(
    request,
    fields.map((field) => ({ field, text: field.text.replace(/secret.*/, '*') })),
  );
  return request;
}

it('removes signed blocks, and still finds the blocks after them', () => {
  const content = [thought('a secret'), thought('plain'), thought('b secret'), { type: 'text', text: 'c secret' }];
  expect(hidingSecrets({ messages: [{ role: 'assistant', content }] }).messages[0].content).toEqual([
    thought('plain'),
    { type: 'text', text: 'c *' },
  ]);
});

it('edits a value under a key that it renames, and loses no member whose new key is taken', () => {
  const metadata = { 'a secret 1': { note: 'b secret' }, 'a secret 2': 2, 'a *2': 3 };
  expect(hidingSecrets({ metadata }).metadata).toEqual({ 'a *': { note: 'b *' }, 'a *2_': 2, 'a *2': 3 });
});

it('edits a member named __proto__ like any other', () => {
  const request = hidingSecrets(JSON.parse('{"metadata":{"__proto__":{"note":"a secret"}}}'));
  expect(JSON.stringify(request)).toBe('{"metadata":{"__proto__":{"note":"a *"}}}');
});

it('fails if a path is not in the body, since the text would otherwise go out unedited', () => {
  const [field] = MESSAGES.requestTexts({ metadata: { note: 'a secret' } }).fields;
  expect(() => applyFieldEdits({ metadata: {} }, [{ field, text: '*' }])).toThrow('not in the body');
});
