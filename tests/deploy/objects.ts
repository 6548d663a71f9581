// As much of Kubernetes' objects as the tests read.
import { parseAllDocuments } from 'yaml';

export type Labels = Record<string, string>;

export interface Probe {
  readonly grpc?: { port: number };
  readonly httpGet?: { path: string; port: string };
  readonly exec?: { command: string[] };
}

export interface Container {
  readonly name: string;
  readonly image: string;
  readonly command?: string[];
  readonly args?: string[];
  readonly env: {
    name: string;
    value?: string;
    valueFrom?: { secretKeyRef: { name: string; key: string; optional?: boolean } };
  }[];
  readonly ports?: { name: string; containerPort: number }[];
  readonly volumeMounts?: { name: string; mountPath: string }[];
  readonly startupProbe?: Probe;
  readonly readinessProbe?: Probe;
  readonly livenessProbe?: Probe;
  readonly securityContext: { readOnlyRootFilesystem?: boolean };
}

export interface Volume {
  readonly name: string;
  readonly secret?: { secretName: string; defaultMode?: number; items?: { key: string; path: string }[] };
  readonly configMap?: { name: string };
  readonly persistentVolumeClaim?: { claimName: string };
}

export interface PodSpec {
  readonly containers: [Container];
  readonly volumes?: Volume[];
}

export interface KubeObject<Spec = unknown> {
  readonly apiVersion: string;
  readonly kind: string;
  readonly metadata: { name: string; namespace?: string; labels?: Labels; annotations?: Labels };
  readonly spec: Spec;
  readonly data?: Record<string, string>;
}

/** An object that makes pods, or a pod. */
export interface Workload {
  readonly kind: string;
  readonly name: string;
  readonly component: string;
  readonly labels: Labels;
  readonly spec: PodSpec;
  readonly container: Container;
}

export function parseObjects(yaml: string): KubeObject[] {
  return parseAllDocuments(yaml, { version: '1.1' }).flatMap((document) => {
    if (document.errors[0]) throw document.errors[0];
    return (document.toJS() as KubeObject | null) ?? [];
  });
}

export function idOf({ kind, metadata }: KubeObject): string {
  return `${kind}/${metadata.name}`;
}

export function ofKind<Spec>(objects: readonly KubeObject[], kind: string): KubeObject<Spec>[] {
  return objects.filter((each) => each.kind === kind) as KubeObject<Spec>[];
}

export function named<Spec>(objects: readonly KubeObject[], id: string): KubeObject<Spec> {
  const found = objects.find((each) => idOf(each) === id);
  if (!found) throw new Error(`there is no ${id}`);
  return found as KubeObject<Spec>;
}

export function workloadsOf(objects: readonly KubeObject[]): Workload[] {
  return objects.flatMap((object) => {
    const { kind } = object;
    const pod = (kind === 'Pod' ? object : (object.spec as { template?: unknown } | undefined)?.template) as
      KubeObject<PodSpec> | undefined;
    if (!pod) return [];
    const { spec } = pod;
    const { labels = {} } = pod.metadata;
    const component = labels['app.kubernetes.io/component'] ?? '';
    return { kind, name: object.metadata.name, component, labels, spec, container: spec.containers[0] };
  });
}

export function workloadOf(objects: readonly KubeObject[], component: string): Workload {
  const found = workloadsOf(objects).find((each) => each.component === component);
  if (!found) throw new Error(`there is no ${component}`);
  return found;
}

/** A Secret's values, decoded. */
export function valuesOf({ data = {} }: KubeObject): Record<string, string> {
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, Buffer.from(value, 'base64').toString()]));
}

export function hasLabels(labels: Labels, wanted: Labels = {}): boolean {
  return Object.entries(wanted).every(([key, value]) => labels[key] === value);
}
