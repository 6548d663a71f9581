import { writeFileSync } from 'node:fs';
import type { PolicyChange, PolicyDocument } from '@sallyport/contracts/http-api';
import { causeOf, Settings, StartupError } from '@sallyport/platform/runtime';
import { ServerClient, ServerError } from '../server-client';
import { formatChanges, formatDocument } from './format';
import { PolicyFile } from './policy-file';

const DIFFERENT_STATUS = 3;

async function call<Answer>(method: string, query = '', body?: PolicyDocument): Promise<Answer> {
  const server = new ServerClient(new Settings(process.env));
  const { org_id } = await server.send<{ org_id: string }>('GET', '/api/admin/me');
  return server.send(method, `/api/admin/orgs/${org_id}/policy${query}`, body);
}

export async function exportPolicy(path = '-'): Promise<void> {
  const document = await call<PolicyDocument>('GET');
  if (document.settings?.canary_tokens?.length || document.settings?.allow_list?.length) {
    console.error(
      'sallyport: this holds canary tokens or allowed values. Remove those keys before you share it; apply then leaves them as they are.',
    );
  }
  try {
    if (path === '-') process.stdout.write(formatDocument(document));
    else writeFileSync(path, formatDocument(document), { mode: 0o600 });
  } catch (error) {
    throw new StartupError(`cannot write ${path}: ${causeOf(error)}`);
  }
}

/** Submits a policy file, prints the changes and returns how many there are. */
async function submit(path: string, dryRun: boolean): Promise<number> {
  const file = await PolicyFile.read(path);
  const { changes } = await call<{ changes: PolicyChange[] }>('PUT', `?dry_run=${dryRun}`, file.document).catch(
    (error: unknown) => {
      throw error instanceof ServerError ? new StartupError(file.locate(error.message)) : error;
    },
  );
  const summary = `${changes.length} change${changes.length === 1 ? '' : 's'} ${dryRun ? 'to apply' : 'applied'}.`;
  console.log([...formatChanges(changes), changes.length === 0 ? 'No changes.' : summary].join('\n'));
  return changes.length;
}

export async function diffPolicy(path: string): Promise<void> {
  if ((await submit(path, true)) > 0) process.exitCode = DIFFERENT_STATUS;
}

export async function applyPolicy(path: string): Promise<void> {
  await submit(path, false);
}
