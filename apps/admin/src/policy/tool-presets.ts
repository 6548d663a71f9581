import type { FieldsOf, ItemOf, toolPresets } from '@sallyport/contracts/http-api';
import { RequestError } from '@sallyport/contracts/proto';
import type { ReadContext } from '@sallyport/platform/admin-rpc';
import { type Rows, toolPresetOf } from '@sallyport/platform/db';
import { checkPresets, PRESET_NAMES } from '@sallyport/policy/tools';
import { named, OLDEST_FIRST, type Repository } from '../collection';
import { refuseIfUsed } from '../references';
import { readSettings } from './settings';

function list({ tx, orgId }: ReadContext): Promise<Rows.ToolPreset[]> {
  return tx.toolPreset.findMany({ where: { org_id: orgId }, orderBy: OLDEST_FIRST });
}

/** Validates all of the organization's presets after a change. An error rolls the change back. */
async function checked(context: ReadContext, row: Rows.ToolPreset): Promise<Rows.ToolPreset> {
  if (PRESET_NAMES.includes(row.name))
    throw new RequestError('conflict', 'name is taken by a built-in preset; use extends to build on it');
  checkPresets((await list(context)).map(toolPresetOf));
  return row;
}

async function releaseName(context: ReadContext, name: string): Promise<void> {
  const { tool_policy } = await readSettings(context);
  refuseIfUsed("preset's name", {
    preset: (await list(context)).filter((row) => row.extends === name),
    setting: tool_policy?.preset === name ? [{ name: 'tool_policy' }] : [],
  });
}

export const toolPresetRepository: Repository<
  Rows.ToolPreset,
  FieldsOf<typeof toolPresets>,
  ItemOf<typeof toolPresets>
> = {
  list,
  find: ({ tx, orgId }, id) => tx.toolPreset.findFirst({ where: { org_id: orgId, id } }),
  create: async (context, fields) =>
    checked(context, await context.tx.toolPreset.create({ data: { ...fields, org_id: context.orgId } })),

  async update(context, { id, name }, data) {
    if ((data.name ?? name) !== name) await releaseName(context, name);
    return checked(context, await context.tx.toolPreset.update({ where: { id }, data }));
  },

  async remove(context, { id, name }) {
    await releaseName(context, name);
    await context.tx.toolPreset.delete({ where: { id } });
  },

  view: (row) => ({ ...named(row), extends: row.extends, policy: row.policy }),
};
