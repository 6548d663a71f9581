import { execFileSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { chmodSync, chownSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { causeOf, packageFile } from '@sallyport/platform/runtime';
import { type Image, stageImage } from './image';
import { hasLabels, type KubeObject, type Labels, named, ofKind, valuesOf, type Workload } from './objects';
import { Pod } from './pod';

const START_WITHIN_MS = 150_000;

interface Account {
  readonly uid: number;
  readonly gid: number;
}

/**
 * Stands in for the kubelet and the cluster's DNS. It runs a workload's own command with its own environment, and changes
 * two things: the wildcard address becomes the pod's loopback address, and a mount's path that of a folder.
 */
export class LocalNode {
  /** What pods refer to: Secrets, ConfigMaps and Services. */
  objects: readonly KubeObject[] = [];
  /** The folders of claims, by name. One that is not here is made when it is first mounted. */
  readonly claims = new Map<string, string>();
  readonly pods: Pod[] = [];
  private readonly ready = new Set<Pod>();
  private readonly folder = mkdtempSync(join(tmpdir(), 'sallyport-node-'));
  private readonly names = join(this.folder, 'names.json');
  private readonly network = `127.${randomInt(1, 255)}.${randomInt(1, 255)}`;
  readonly image: Image;

  constructor() {
    chmodSync(this.folder, 0o711);
    this.image = stageImage(this.folder);
    this.publish();
  }

  start(workload: Workload): Pod {
    const { container, component } = workload;
    const address = `${this.network}.${this.pods.length + 1}`;
    const account = component === 'postgresql' && process.getuid?.() === 0 ? postgresAccount() : undefined;
    const folders = new Map([['/app', this.image.tree]]);
    const mounts = (container.volumeMounts ?? []).map(({ name, mountPath }) => {
      const folder = this.folderFor(workload, name, account);
      folders.set(mountPath, folder);
      return { name, folder };
    });
    const paths = new RegExp(`(?<![\\w/.-])(${[...folders.keys()].join('|')})(?![\\w.-])`, 'g');
    const localize = (text: string): string =>
      text === '0.0.0.0' ? address : text.replace(paths, (path) => folders.get(path) ?? path);
    for (const { name, folder } of mounts) this.fill(folder, workload, name, localize, account);

    const env: Record<string, string> = {};
    const expand = (text: string): string =>
      localize(text).replace(/\$\$|\$\((\w+)\)/g, (all, name?: string) => (name ? (env[name] ?? all) : '$'));
    for (const { name, value = '', valueFrom } of container.env) {
      const { name: secret, key = '', optional } = valueFrom?.secretKeyRef ?? {};
      const found = secret ? valuesOf(named(this.objects, `Secret/${secret}`))[key] : expand(value);
      if (found !== undefined) env[name] = found;
      else if (!optional) throw new Error(`the Secret ${secret} has no ${key}`);
    }
    const command = [...(container.command ?? this.image.entrypoint), ...(container.args ?? [])].map(expand);
    const surroundings = {
      PATH: this.image.path,
      NODE_OPTIONS: `--import=${pathToFileURL(packageFile('tests/deploy/cluster-dns.mjs')).href}`,
      CLUSTER_NAMES: this.names,
    };
    const pod = new Pod(workload, address, command, { ...account, cwd: '/', env: { ...surroundings, ...env } });
    this.pods.push(pod);
    return pod;
  }

  /** Waits for each pod's probes to pass, and then gives its address to its Services. A job's pod must succeed instead. */
  async settle(...pods: Pod[]): Promise<void> {
    const end = performance.now() + START_WITHIN_MS;
    const follow = async (pod: Pod): Promise<void> => {
      const isJob = !pod.workload.container.readinessProbe;
      for (let cause = 'it has not ended'; ; await sleep(250)) {
        if (isJob && !pod.isRunning && (await pod.ended) === 0) return;
        if (!pod.isRunning || performance.now() > end)
          throw new Error(`${pod.workload.name} ${pod.isRunning ? `is stuck: ${cause}` : 'has failed'}\n${pod.output}`);
        if (isJob) continue;
        try {
          await pod.probe();
          this.ready.add(pod);
          return this.publish();
        } catch (error) {
          cause = causeOf(error);
        }
      }
    };
    await Promise.all(pods.map(follow));
  }

  /** The first of a component's pods that is running. */
  pod(component: string): Pod {
    const pod = this.pods.find(({ workload, isRunning }) => isRunning && workload.component === component);
    if (!pod) throw new Error(`no pod of ${component} is running`);
    return pod;
  }

  /** Stops every pod, the two servers last, and gives each one's exit status. */
  async drain(): Promise<Record<string, number | null>> {
    const statuses: Record<string, number | null> = {};
    for (const isServer of [false, true]) {
      const pods = this.pods.filter((pod) => pod.isRunning && (pod.workload.kind === 'StatefulSet') === isServer);
      await Promise.all(pods.map(async (pod) => (statuses[pod.workload.component] = await pod.stop())));
    }
    this.publish();
    return statuses;
  }

  async close(): Promise<void> {
    await this.drain();
    rmSync(this.folder, { recursive: true, force: true });
  }

  private publish(): void {
    const pods = [...this.ready].filter(({ isRunning }) => isRunning);
    const names = ofKind<{ selector: Labels }>(this.objects, 'Service').map(({ metadata, spec }) => [
      metadata.name,
      pods.filter(({ workload }) => hasLabels(workload.labels, spec.selector)).map(({ address }) => address),
    ]);
    writeFileSync(`${this.names}.next`, JSON.stringify(Object.fromEntries(names)));
    renameSync(`${this.names}.next`, this.names);
  }

  private folderFor({ name, spec }: Workload, mount: string, account?: Account): string {
    const volume = spec.volumes?.find((each) => each.name === mount);
    // A mount with no volume is that of a StatefulSet's own claim.
    const claim = volume ? volume.persistentVolumeClaim?.claimName : `${mount}-${name}-0`;
    const kept = claim && this.claims.get(claim);
    if (kept) return kept;
    const folder = join(this.folder, `${this.pods.length}-${mount}`);
    mkdirSync(folder, { mode: 0o700 });
    if (account) chownSync(folder, account.uid, account.gid);
    if (claim) this.claims.set(claim, folder);
    return folder;
  }

  private fill(
    folder: string,
    { spec }: Workload,
    mount: string,
    localize: (text: string) => string,
    account?: Account,
  ) {
    const { configMap, secret } = spec.volumes?.find((each) => each.name === mount) ?? {};
    if (configMap) {
      for (const [name, text] of Object.entries(named(this.objects, `ConfigMap/${configMap.name}`).data ?? {}))
        writeFileSync(join(folder, name), localize(text));
    }
    if (!secret) return;
    const values = valuesOf(named(this.objects, `Secret/${secret.secretName}`));
    for (const { key, path } of secret.items ?? Object.keys(values).map((each) => ({ key: each, path: each }))) {
      // In a pod the file is root's, and the pod's group may read it. That can be copied only by root.
      const mode = (secret.defaultMode ?? 0o644) & (account ? 0o777 : 0o700);
      writeFileSync(join(folder, path), values[key] ?? '', { mode });
      if (account) chownSync(join(folder, path), 0, account.gid);
    }
  }
}

/** PostgreSQL refuses to run as root. */
function postgresAccount(): Account {
  const id = (flag: string): number => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
  return { uid: id('-u'), gid: id('-g') };
}
