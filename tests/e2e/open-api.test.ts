import { randomUUID } from 'node:crypto';
import { roleCovers, ROLES } from '@sallyport/contracts/proto';
import { Caller } from '../support/caller';
import { fails } from '../support/chat-scripts';
import { MockProvider } from '../support/mock-provider';
import { describeMode } from '../support/modes';
import { exampleOf, operationsOf, placesOf } from '../support/open-api';
import { operatorOf } from '../support/org';
import { HARMLESS } from '../support/samples';

/** As JSON, since some of them are no JavaScript value. */
const ODD = {
  any: ['null', '{"__proto__": {"toString": 1}, "constructor": []}', '[[null]]'],
  string: ['7', '""', '"a\\u0000b"', '"\\ud800"', '"__proto__"', JSON.stringify('%(\\'.repeat(700))],
  number: ['"7"', '-1', '0.5', '1e999', '9007199254740993'],
};
const MARK = `"${randomUUID()}"`;
const oddFor = (type) => [...ODD.any, ...(ODD[type === 'integer' ? 'number' : type] ?? ['"a"'])];

// Every case comes from the document that the server gives, so a new route is tested with no change here.
describeMode('every route of the OpenAPI document', { mode: 'serve' }, (running) => {
  let operations;
  let mock;
  let owner;
  /** By the path of the collection. */
  const objects = new Map();

  /** What a schema cannot say: the references and formats that a sound body needs. */
  function soundBody({ path, body }) {
    const hints = {
      providers: { kind: 'openai_compatible', base_url: mock.url },
      models: { provider: 'mock' },
      'siem-sinks': { kind: 'webhook', url: mock.url },
      'dlp-rules': { rule_type: 'regex', pattern: 'x{9}', custom_entity_type: 'NINE' },
      'content-filters': { filter_type: 'keyword_block', scope: 'org', config: { keywords: ['zebra'] } },
      'tool-presets': { policy: {} },
    };
    if (!body) return undefined;
    const example = exampleOf(body, `n${randomUUID()}`);
    const proxied = path.startsWith('/v1/') && body.properties?.model && { model: 'mock/m' };
    return { ...example, ...hints[path.split('/').at(-1)], ...proxied };
  }

  /** With `org`'s id, and the ids of the owner's objects. Undefined if it has none for the path. */
  function filled(path, org) {
    const [, collection, rest] = /^(.*?)(?:\/\{(?!org_id)\w+\}(.*))?$/.exec(path);
    const id = objects.get(collection) ?? objects.get(`/api/admin/${collection.split('/').at(-1)}`);
    if (rest !== undefined && !id) return undefined;
    return (rest === undefined ? path : `${collection}/${id}${rest}`)
      .replace('{org_id}', org.id)
      .replace(/\{\w+\}/, '1');
  }

  const anyPath = (path) => path.replace('{org_id}', owner.id).replace(/\{\w+\}/g, 'none');
  const keyed = () => operations.filter(({ role }) => role);

  /** The cases whose answer `isRight` refuses, in words. */
  async function wrongAmong(cases, isRight) {
    expect(cases.length).toBeGreaterThan(0);
    const wrong = [];
    const waiting = [...cases];
    const work = async () => {
      for (let next = waiting.shift(); next; next = waiting.shift()) {
        const { caller, method, path, body, label = '' } = next;
        const answer = await caller.send(method, path, body).catch((error) => ({ text: error.message }));
        if (!isRight(answer)) wrong.push(`${method} ${path} ${label}: ${answer.status} ${answer.text}`.slice(0, 300));
      }
    };
    await Promise.all(Array.from({ length: 4 }, work));
    return wrong;
  }

  const isNoFault = ({ status }) => status < 500;

  beforeAll(async () => {
    [mock, owner] = await Promise.all([MockProvider.start(fails(400)), running.newOrg()]);
    operations = operationsOf((await new Caller(owner.admin.url).get('/openapi.json')).body);
    const provider = { name: 'mock', kind: 'openai_compatible', base_url: mock.url, allow_unlisted_models: true };
    await owner.admin.create('/api/admin/providers', provider);
    for (const operation of operations.filter(({ creates, role }) => creates && role !== 'operator')) {
      const { id } = await owner.admin.create(anyPath(operation.path), soundBody(operation));
      objects.set(operation.path, id);
    }
    await owner.addRule({ conditions: { dlp_finding_types: ['EMAIL_ADDRESS'] }, action: 'REQUIRE_APPROVAL' });
    const held = await (await owner.newKey()).post('/api/v1/verify', { prompt: `${HARMLESS} desk@example.org` });
    await owner.recordOf(held);
    objects.set('/api/v1/traces', held.body.trace_id);
    objects.set('/api/admin/approvals', (await owner.admin.get('/api/admin/approvals')).body.items[0].id);
    objects.set('/api/admin/kill-switch/providers', 'mock');
    objects.set('/api/admin/orgs', owner.id);
  });
  afterAll(() => mock.close());

  it('refuses a missing key, but for the three public routes', async () => {
    const open = operations.filter(({ role }) => !role).map(({ path }) => path);
    expect(open.sort()).toEqual(['/health', '/openapi.json', '/ready']);
    const caller = new Caller(owner.admin.url);
    const cases = keyed().map((each) => ({ ...each, caller, path: anyPath(each.path), body: soundBody(each) }));
    expect(await wrongAmong(cases, ({ status }) => status === 401)).toEqual([]);
  });

  it.each(ROLES.filter((role) => role !== 'operator'))(
    'refuses the role %s wherever a higher one is needed',
    async (held) => {
      const caller = await owner.newKey({ role: held });
      const cases = keyed()
        .filter(({ role }) => !roleCovers(held, role))
        .map((each) => ({ ...each, caller, path: anyPath(each.path), body: soundBody(each) }));
      expect(await wrongAmong(cases, ({ status }) => status === 403)).toEqual([]);
    },
  );

  it("answers 404 for another organization's ids, and changes nothing of its", async () => {
    const other = await running.newOrg();
    const withIds = keyed().filter(({ path, role }) => path.includes('{') && role !== 'operator');
    expect(withIds.filter(({ path }) => !filled(path, owner)).map(({ path }) => path)).toEqual([]);
    const casesFor = (caller, org, chosen) =>
      chosen.map((each) => ({ ...each, caller, path: filled(each.path, org), body: soundBody(each) }));
    const reads = casesFor(
      owner.admin,
      owner,
      withIds.filter(({ method }) => method === 'GET'),
    );
    expect(await wrongAmong(reads, ({ status }) => status === 200)).toEqual([]);

    const before = await owner.records();
    const cases = [
      ...casesFor(other.admin, owner, withIds),
      ...casesFor(operatorOf(running.product), owner, withIds),
      ...casesFor(
        other.admin,
        other,
        withIds.filter(({ path }) => /\{org_id\}.*\{/.test(path)),
      ),
    ];
    expect(await wrongAmong(cases, ({ status }) => status === 404)).toEqual([]);
    expect(await owner.records()).toEqual(before);
  });

  it('refuses a very long invalid list in any place with a short answer', async () => {
    const list = JSON.stringify(Array(100_000).fill(false));
    const cases = bodyCases(({ type }) => (type === 'array' ? [list] : [])).filter(({ path }) =>
      path.startsWith('/api/admin'),
    );
    // The count of problems that it found stands for the work that it did.
    const isShort = ({ status, text }) => status === 400 && Number(/and (\d+) more/.exec(text)?.[1] ?? 0) < 100;
    expect(await wrongAmong(cases, isShort)).toEqual([]);
  });

  it('gives no 500 for an odd parameter', async () => {
    const values = ['%00', '%ED%A0%80', '-1', '1e999', '__proto__', '9999-99-99', 'a'.repeat(900)];
    const cases = keyed().flatMap((each) => {
      const paths = values.flatMap((value) => [
        ...each.query.map((name) => `${filled(each.path, owner)}?${name}=${value}`),
        ...(/\{(?!org_id)/.test(each.path) ? [anyPath(each.path).replace('none', value)] : []),
      ]);
      return paths.map((path) => ({ ...each, caller: callerFor(each), path, body: soundBody(each) }));
    });
    expect(await wrongAmong(cases, isNoFault)).toEqual([]);
  });

  // Last, since some of these bodies are sound, and change the organization.
  it('gives no 500 for a body that is malformed in any place', async () => {
    expect(
      await wrongAmong(
        bodyCases(({ name, type }) => [...oddFor(type), ...(name ? [] : ['{', ''])]),
        isNoFault,
      ),
    ).toEqual([]);
    expect(running.product.output).not.toContain('"level":"error"');
  }, 300_000);

  function callerFor({ role }) {
    return role === 'operator' ? operatorOf(running.product) : owner.admin;
  }

  function bodyCases(valuesFor) {
    // PUT is PATCH under another name, where a route has both.
    const isTwin = ({ method, path }) =>
      method === 'PUT' && operations.some((each) => each.path === path && each.method === 'PATCH');
    return keyed()
      .filter((each) => each.body && !isTwin(each))
      .flatMap((each) =>
        placesOf(each.body, soundBody(each)).flatMap((place) =>
          valuesFor(place).map((value) => ({
            ...each,
            caller: callerFor(each),
            path: filled(each.path, owner),
            label: `${place.name} = ${value.slice(0, 40)}`,
            body: JSON.stringify(place.put(JSON.parse(MARK))).replace(MARK, () => value),
          })),
        ),
      );
  }
});
