import { settingsGet, settingsUpdate } from '@sallyport/contracts/http-api';
import { type OrgSettings, RequestError } from '@sallyport/contracts/proto';
import {
  type Operation,
  type ReadContext,
  readOperation,
  type WriteContext,
  writeOperation,
} from '@sallyport/platform/admin-rpc';
import { openSettings, sealSettings } from '@sallyport/platform/db';
import { PRESET_NAMES } from '@sallyport/policy/tools';

export async function readSettings({ tx, orgId, keyring }: ReadContext): Promise<OrgSettings> {
  return openSettings(keyring, await tx.org.findUniqueOrThrow({ where: { id: orgId } }));
}

export async function changeSettings(context: WriteContext, patch: Partial<OrgSettings>): Promise<OrgSettings> {
  const { tx, orgId, keyring, note } = context;
  const name = patch.tool_policy?.preset;
  if (
    name !== undefined &&
    !PRESET_NAMES.includes(name) &&
    !(await tx.toolPreset.findFirst({ where: { org_id: orgId, name } }))
  ) {
    throw new RequestError('invalid', `tool_policy.preset names an unknown preset: ${name}`);
  }
  const settings = { ...(await readSettings(context)), ...patch };
  await tx.org.update({ where: { id: orgId }, data: { settings: sealSettings(keyring, orgId, settings) } });
  // Canaries and allowed values are secrets, so the record holds only their counts.
  const details = { ...settings, allow_list: settings.allow_list.length, canary_tokens: settings.canary_tokens.length };
  note({ action: 'dlp_config_updated', object_id: orgId, changed_fields: Object.keys(patch), details });
  return settings;
}

export const settingsOperations: Operation[] = [
  readOperation(settingsGet, readSettings),
  writeOperation(settingsUpdate, (context, { body }) => changeSettings(context, body)),
];
