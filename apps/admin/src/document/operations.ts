import {
  type Input,
  policyApply,
  type PolicyChange,
  type PolicyDocument,
  policyExport,
} from '@sallyport/contracts/http-api';
import {
  type DatabaseAccess,
  type Operation,
  type ReadContext,
  readOperation,
  type WriteContext,
} from '@sallyport/platform/admin-rpc';
import type { Identified } from '../collection';
import { changeSettings, readSettings } from '../policy/settings';
import { differences, reconcile, type Section } from './reconcile';
import { withReferencesBy } from './references';
import { contentFilterSection, dlpRuleSection, policyRuleSection } from './sections';

async function exportPolicy(context: ReadContext): Promise<PolicyDocument> {
  const entries = async <Row extends Identified, Fields extends { name: string }>(
    section: Section<Row, Fields>,
  ): Promise<Fields[]> => (await section.editor.repository.list(context)).map((row) => section.entryOf(row, context));
  return withReferencesBy('name', context, {
    settings: await readSettings(context),
    dlp_rules: await entries(dlpRuleSection),
    policy_rules: await entries(policyRuleSection),
    content_filters: await entries(contentFilterSection),
  });
}

async function applyPolicy(context: WriteContext, given: PolicyDocument): Promise<PolicyChange[]> {
  const { settings = {}, dlp_rules, policy_rules, content_filters } = await withReferencesBy('id', context, given);
  const apply = async <Row extends Identified, Fields extends { name: string }>(
    path: PolicyChange['section'],
    section: Section<Row, Fields>,
    entries: Fields[] | undefined,
  ): Promise<PolicyChange[]> =>
    entries
      ? (await reconcile(context, section, entries, { path })).map((change) => ({ section: path, ...change }))
      : [];

  const fields = differences(await readSettings(context), settings);
  if (fields.length > 0) await changeSettings(context, settings);
  return [
    ...(fields.length > 0 ? [{ section: 'settings', change: 'update', fields } as const] : []),
    // DLP rules go first, since policy rules refer to the finding types that they define.
    ...(await apply('dlp_rules', dlpRuleSection, dlp_rules)),
    ...(await apply('policy_rules', policyRuleSection, policy_rules)),
    ...(await apply('content_filters', contentFilterSection, content_filters)),
  ];
}

/** Thrown to roll back a dry run. A dry run makes the real changes first, so it fails whenever a real run would. */
class RolledBack extends Error {
  constructor(readonly changes: PolicyChange[]) {
    super();
  }
}

export const documentOperations: Operation[] = [
  readOperation(policyExport, exportPolicy),
  {
    id: policyApply.id,
    async run(session: DatabaseAccess, input: Input): Promise<unknown> {
      const { body, query } = input as Input<PolicyDocument, { dry_run?: string }>;
      try {
        return await session.write(async (context) => {
          const changes = await applyPolicy(context, body);
          if (query.dry_run === 'true') throw new RolledBack(changes);
          return { changes };
        });
      } catch (error) {
        if (error instanceof RolledBack) return { changes: error.changes };
        throw error;
      }
    },
  },
];
