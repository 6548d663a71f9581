import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { newApiKey } from '@sallyport/platform/crypto';
import { Lifecycle, type Settings } from '@sallyport/platform/runtime';
import { pickPort } from '../host/ports';
import { startAll } from '../serve';
import { ServerClient } from '../server-client';
import { type Scene, SCENES } from './scenes';
import { ScriptedProvider } from './scripted-provider';

/** Runs the real gateway on a scratch folder, whatever the environment says, in front of a scripted provider. */
export function demo(): Promise<void> {
  return Lifecycle.run(async (lifecycle) => {
    console.log(
      'Starting a throw-away gateway. The provider behind it is a script, not a model, and nothing leaves this machine.',
    );
    const folder = mkdtempSync(join(tmpdir(), 'sallyport-demo-'));
    lifecycle.onStop(() => rmSync(folder, { recursive: true, force: true }));
    const port = String(await pickPort(new Set()));
    const { settings } = await startAll(lifecycle, {
      SALLYPORT_DATA_DIR: folder,
      SALLYPORT_PORT: port,
      SALLYPORT_GRPC_PORT: '0',
      SALLYPORT_ADMIN_KEY: newApiKey(),
      SALLYPORT_MODELS: 'off',
      SALLYPORT_LOG_LEVEL: 'error',
    });

    const provider = lifecycle.own(new ScriptedProvider());
    const admin = new ServerClient(settings);
    const { org_id } = await admin.send<{ org_id: string }>('GET', '/api/admin/me');
    await admin.send('POST', '/api/admin/providers', {
      name: 'demo',
      kind: 'openai_compatible',
      base_url: await provider.listen(),
      allow_unlisted_models: true,
    });
    for (const [index, scene] of SCENES.entries()) {
      if (scene.rule) await admin.send('POST', `/api/admin/orgs/${org_id}/policy-rules`, scene.rule);
      console.log(`\n${index + 1}. ${scene.title}`);
      await play(scene, provider, settings);
    }
    console.log('\nTo put it in front of a real provider, see docs/proxy.md.');
    void lifecycle.stop();
  });
}

async function play({ prompt, script }: Scene, provider: ScriptedProvider, { client }: Settings): Promise<void> {
  Object.assign(provider, { script, last: undefined });
  const response = await fetch(`${client.url}/v1/chat/completions`, {
    method: 'POST',
    headers: { authorization: `Bearer ${client.key}` },
    body: JSON.stringify({ model: 'demo/script', stream: true, messages: [{ role: 'user', content: prompt }] }),
  });
  const text = await response.text();
  const { last } = provider;
  const show = (label: string, value: string): void => console.log(`   ${label.padEnd(20)}${value}`);
  show('You sent', prompt);
  show('The provider got', last?.prompt ?? '(nothing)');
  if (last) show('The provider sent', asPieces(last.pieces));
  show('You got', response.ok ? asPieces(contentOf(text)) : `${response.status} ${text}`);
}

function contentOf(events: string): string[] {
  const chunks = Array.from(
    events.matchAll(/^data: (\{.*)$/gm),
    ([, data = '']) => JSON.parse(data) as { choices?: { delta: { content?: string } }[] },
  );
  return chunks.flatMap(({ choices }) => choices?.[0]?.delta.content || []);
}

function asPieces(pieces: readonly string[]): string {
  return pieces.map((piece) => JSON.stringify(piece)).join(' ');
}
