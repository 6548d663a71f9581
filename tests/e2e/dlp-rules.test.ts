import { BUILT_IN_RULES } from '@sallyport/detection/rules';
import { eventually } from '../support/eventually';
import { describeEachMode } from '../support/modes';
import { HARMLESS, SSN } from '../support/samples';

const r = String.raw;
const RULES = '/api/admin/dlp-rules';
const FILTERS = '/api/admin/content-filters';
const SSN_RULE = 'dlprule_platform_ssn-us';
const RUNAWAY = { pattern: r`(x+)+(?=y)`, text: 'x'.repeat(60) };

describeEachMode('detectors of an organization', (running) => {
  let org, admin;
  beforeEach(async () => {
    org = await running.newOrg();
    admin = org.admin;
  });

  const addPattern = (name, pattern, more) => admin.create(RULES, { name, rule_type: 'regex', pattern, ...more });
  const fieldsOf = (name, config, more) => ({
    name,
    filter_type: 'keyword_block',
    scope: 'org',
    priority: 5,
    config,
    ...more,
  });
  const verify = (prompt, caller = admin) => caller.post('/api/v1/verify', { prompt });
  const typesIn = async (prompt) => (await verify(prompt)).body.detected_entities.map(({ type }) => type);
  const ownRules = async () => (await admin.get(`${RULES}/export`)).body.rules;
  const historyOf = async (id) => (await admin.get(`${RULES}/${id}/versions`)).body.versions;
  const refusal = (text, status = 400) => ({ status, body: { detail: expect.stringContaining(text) } });

  describe('custom patterns', () => {
    it('finds a value however it is disguised, for its own organization alone', async () => {
      await addPattern('badge number', r`(?P<site>[A-Z]{3})#\d{5}(?!\d)`);
      await org.addRule({ conditions: { dlp_finding_types: ['badge number'] }, action: 'REDACT' });
      for (const value of ['LON#20417', 'ＬＯＮ＃２０４１７', 'LON%2320417', btoa('the badge is LON#20417')])
        expect((await verify(`见 ${value} 了`)).body.output).toBe('见 [BADGE_NUMBER] 了');
      expect((await verify(`${'Plain words. '.repeat(3000)}LON#20417`)).body.output).toMatch(/\[BADGE_NUMBER\]$/);
      expect((await admin.post('/validate_output', { output: 'LON#20417' })).body.sanitizedOutput).toBe(
        '[BADGE_NUMBER]',
      );
      expect((await verify('LON#20417', (await running.newOrg()).admin)).body.detected_entities).toEqual([]);
    });

    it('tries a pattern, with offsets in code points', async () => {
      const trial = (pattern, text) => admin.post(`${RULES}/test`, { pattern, text });
      expect((await trial(r`B\d+`, '🎉 B12')).body).toMatchObject({
        engine: 're2',
        matches: [{ match: 'B12', start: 2, end: 5 }],
      });
      expect(await trial('[a', '')).toMatchObject(refusal('unterminated character set'));
      expect(await trial(RUNAWAY.pattern, RUNAWAY.text)).toMatchObject(refusal('1000 ms'));
    });

    it('names what is wrong with a rule, and changes nothing', async () => {
      const { id } = await addPattern('kept', 'a');
      for (const [fields, problem] of [
        [{ pattern: '(a' }, 'pattern is not valid: missing )'],
        [{ pattern: null }, 'pattern is required'],
        [{ patern: 'a' }, 'patern is not a known field'],
        [{ custom_entity_type: '1st' }, 'custom_entity_type'],
        [{ target_rule_id: 'nothing' }, 'names no built-in rule'],
      ]) {
        expect(await admin.post(RULES, { name: 'new', rule_type: 'regex', pattern: 'b', ...fields })).toMatchObject(
          refusal(problem),
        );
        expect(await admin.patch(`${RULES}/${id}`, fields)).toMatchObject(refusal(problem));
      }
      expect(await ownRules()).toMatchObject([{ name: 'kept', pattern: 'a' }]);
      expect(await historyOf(id)).toHaveLength(1);
    });

    it('keeps every version, through an import and past deletion', async () => {
      const { id } = await addPattern('badge', 'a');
      await admin.send('PUT', `${RULES}/${id}`, { pattern: 'b', reason: 'new format' });
      await admin.post(`${RULES}/import`, [{ name: 'badge', rule_type: 'regex', pattern: 'c' }]);
      await admin.delete(`${RULES}/${id}`);
      expect(await historyOf(id)).toMatchObject([
        { version: 4, change_type: 'delete', old_pattern: 'c' },
        { version: 3, change_type: 'update', old_pattern: 'b', new_pattern: 'c' },
        { version: 2, change_type: 'update', old_pattern: 'a', new_pattern: 'b', reason: 'new format' },
        { version: 1, change_type: 'create', new_pattern: 'a' },
      ]);
      expect(await org.records({ action: 'dlp_rule_updated' })).toMatchObject([{ object_id: id }, { object_id: id }]);
      expect((await (await running.newOrg()).admin.get(`${RULES}/${id}/versions`)).status).toBe(404);
    });

    it('imports an export elsewhere, all or nothing', async () => {
      await addPattern('badge', 'a', { action_tier: 2 });
      await addPattern('no-ssn', null, { target_rule_id: SSN_RULE, enabled: false });
      const rules = await ownRules();
      ({ admin } = await running.newOrg());
      const send = (...more) => admin.post(`${RULES}/import`, { rules: [...rules, ...more] });
      expect(await send({ name: 'bad', rule_type: 'regex', pattern: '*' })).toMatchObject(refusal('rules[2].pattern'));
      expect(await send(rules[0])).toMatchObject(refusal('rules[2].name repeats'));
      expect(await send({ ...rules[1], name: 'again' })).toMatchObject(refusal('rules[2].target_rule_id is already'));
      expect(await ownRules()).toEqual([]);
      expect((await send()).body).toEqual({ created: 2, updated: 0, unchanged: 0 });
      expect((await send()).body).toEqual({ created: 0, updated: 0, unchanged: 2 });
      expect(await ownRules()).toEqual(rules);
    });

    it('switches a built-in rule off, replaces it and restores it', async () => {
      const effective = async () => (await admin.get(`/api/orgs/${org.id}/dlp-rules/effective`)).body;
      const override = { name: 'own-ssn', rule_type: 'regex', target_rule_id: SSN_RULE, enabled: false };
      const { id } = await admin.create(`/api/orgs/${org.id}/dlp-rules`, override);
      expect(await typesIn(SSN)).toEqual([]);
      expect((await effective()).rules.filter(({ enabled }) => !enabled)).toMatchObject([{ id: SSN_RULE }]);
      expect(await admin.post(RULES, { ...override, name: 'rival' })).toMatchObject(refusal('own-ssn', 409));

      await admin.patch(`${RULES}/${id}`, { enabled: true, pattern: r`S/\d{4}` });
      expect([await typesIn(SSN), await typesIn('S/1234')]).toEqual([[], ['SSN']]);
      expect((await effective()).total).toBe(BUILT_IN_RULES.length + 1);

      await admin.delete(`${RULES}/${id}`);
      expect(await typesIn(SSN)).toEqual(['SSN']);
      expect(await admin.delete(`${RULES}/${SSN_RULE}`)).toMatchObject(refusal('built-in'));
    });

    it('fails a request whose pattern runs away, serves others meanwhile, and disables it the third time', async () => {
      const { id } = await addPattern('runaway', RUNAWAY.pattern);
      const other = await running.newOrg();
      const [stuck, bystander] = await Promise.all([verify(RUNAWAY.text), verify(RUNAWAY.text, other.admin)]);
      expect([stuck.body.error.code, bystander.status]).toEqual(['INSPECTION_UNAVAILABLE', 200]);

      await org.configure({ on_detector_failure: 'open' });
      expect((await verify(RUNAWAY.text)).body).toMatchObject({ decision: 'PASSED', degraded: ['custom_patterns'] });
      expect((await ownRules())[0].enabled).toBe(true);
      expect((await verify(`${RUNAWAY.text} ${SSN}`)).body.decision).toBe('BLOCKED');
      await eventually(async () =>
        expect((await org.records({ action: 'dlp_rule_updated' }))[0].reason).toContain('ran out of time'),
      );
      expect((await historyOf(id))[0].rule.enabled).toBe(false);
      await eventually(async () => expect((await verify(RUNAWAY.text)).body.degraded).toEqual([]));
    });
  });

  describe('content filters', () => {
    const addFilter = (...args) => admin.create(FILTERS, fieldsOf(...args));

    it('blocks a keyword however it is written, in prompts only', async () => {
      const { id } = await addFilter('codename', { keywords: ['Blue Heron'] });
      for (const prompt of [
        'BLUE\n  heron',
        'ｂｌｕｅ\u00a0he\u200bron',
        'bluе hеron',
        btoa('about blue heron today'),
      ]) {
        expect((await verify(prompt)).body).toMatchObject({
          reason: 'Content filter: codename',
          deterministic_results: { keyword_matches: ['Blue Heron'] },
        });
      }
      const answer = await admin.post('/validate', { prompt: 'blue heron' });
      expect(await org.recordOf(answer)).toMatchObject({ outcome: 'BLOCK', filter_id: id });
      expect(JSON.stringify(await org.records())).not.toMatch(/heron/i);
      expect((await admin.post('/validate', { system: 'Never say blue heron', prompt: HARMLESS })).body.action).toBe(
        'pass',
      );
      expect((await admin.post('/validate_output', { output: 'blue heron' })).body.action).toBe('pass');
    });

    it('narrows by group, whole word and source, and goes by priority', async () => {
      const group = await admin.create('/api/admin/groups', { name: 'interns' });
      const intern = await org.newKey({ group_ids: [group.id] });
      await addFilter('words', { keywords: ['cat'], whole_word: true });
      await addFilter('files', { keywords: ['dog'], sources: ['attachment'] });
      const { id } = await addFilter(
        'interns',
        { keywords: ['cat'] },
        { scope: 'group', group_id: group.id, priority: 1 },
      );
      const reasons = (prompt) =>
        Promise.all([admin, intern].map(async (key) => (await verify(prompt, key)).body.reason));
      expect(await reasons('concatenate the dog')).toEqual([null, 'Content filter: interns']);
      expect(await reasons('a cat')).toEqual(['Content filter: words', 'Content filter: interns']);
      expect((await admin.delete(`/api/admin/groups/${group.id}`)).status).toBe(409);
      await admin.patch(`${FILTERS}/${id}`, { enabled: false });
      expect(await reasons('concatenate')).toEqual([null, null]);
    });

    it('refuses a filter that could not work', async () => {
      for (const [config, more, problem] of [
        [{ keywords: [] }, {}, 'config.keywords is required'],
        [{ keywords: ['a', '\u200b'] }, {}, 'config.keywords[1]'],
        [{ keywords: ['a'], topics: ['b'] }, {}, 'config.topics does not belong'],
        [{ keywords: ['a'], sources: [] }, {}, 'config.sources must not be empty'],
        [{ keywords: ['a'] }, { scope: 'group' }, 'group_id is required'],
        [{ keywords: ['a'] }, { scope: 'group', group_id: 'nobody' }, 'unknown group'],
      ])
        expect(await admin.post(FILTERS, fieldsOf('bad', config, more))).toMatchObject(refusal(problem));
      expect((await admin.get(FILTERS)).body).toEqual([]);
    });

    it('takes a topic filter, with no model to judge it, for a failed detector', async () => {
      await addFilter('topics', { topics: ['mergers'] }, { filter_type: 'topic_block' });
      expect(await verify(HARMLESS)).toMatchObject({ status: 503, text: expect.stringContaining('topic_filter') });
    });
  });

  it('stores a rule for a model, which finds nothing, and takes an LLM judge for a failed detector', async () => {
    await admin.create(RULES, { name: 'vendor', rule_type: 'gliner' });
    await org.addRule({ conditions: { dlp_finding_types: ['VENDOR'] }, action: 'BLOCK' });
    expect((await verify('Our vendor is Example Ltd.')).body).toMatchObject({ decision: 'PASSED', degraded: [] });
    await org.configure({ engine: 'llm_only' });
    expect(await verify(HARMLESS)).toMatchObject({ status: 503, text: expect.stringContaining('llm_assist') });
  });

  it('saves and serves as many rules and keywords as an organization may have, and no more', async () => {
    const many = (length, make) => Array.from({ length }, (_, index) => make(index));
    const shapes = [(n) => r`\bP${n}-\d{6}\b`, (n) => r`(?i)acct${n}_\w{4,32}`, (n) => r`(?<!x)Q${n}:[A-Z]{3}`];
    const filter = fieldsOf('all', { keywords: many(100_000, (n) => `term${n}z`) });
    const document = {
      dlp_rules: many(1000, (n) => ({ name: `t${n}`, rule_type: 'regex', pattern: shapes[n % 3](n) })),
      policy_rules: many(1000, (n) => ({
        name: `p${n}`,
        action: 'REDACT',
        conditions: { dlp_finding_types: [`T${n}`] },
      })),
      content_filters: [filter],
    };
    const apply = () => admin.send('PUT', `${org.path}/policy`, document);
    expect((await apply()).status).toBe(200);
    expect((await apply()).body.changes).toEqual([]);
    expect((await verify('P999-123456 ACCT1_abcd Q500:ABC')).body.output).toBe('[T999] [T1] [T500]');
    expect((await verify('term99999z')).status).toBe(403);

    const extra = { name: 'extra', rule_type: 'regex', pattern: 'a' };
    expect(await admin.post(RULES, extra)).toMatchObject(refusal('limit of 1000 DLP rules'));
    expect(await admin.post(`${RULES}/import`, [extra])).toMatchObject(refusal('limit of 1000 DLP rules'));
    expect(await admin.post(`${org.path}/policy-rules`, { name: 'extra', action: 'ALLOW' })).toMatchObject(
      refusal('limit of 1000 policy rules'),
    );
    expect(await admin.post(FILTERS, fieldsOf('extra', { keywords: ['a'] }))).toMatchObject(
      refusal('limit of 100000 keywords'),
    );
    document.policy_rules.push({ name: 'extra', action: 'ALLOW' });
    expect(await apply()).toMatchObject(refusal('limit of 1000 policy rules'));
  });
});
