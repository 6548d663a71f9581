// Reads network policies as a cluster would enforce them. It sends nothing.
import ipaddr from 'ipaddr.js';
import { hasLabels, type KubeObject, type Labels, ofKind, workloadsOf } from './objects';

interface Selector {
  readonly matchLabels?: Labels;
  readonly matchExpressions?: { key: string; operator: string; values: string[] }[];
}

interface Peer {
  readonly podSelector?: Selector;
  readonly namespaceSelector?: Selector;
  readonly ipBlock?: { cidr: string; except?: string[] };
}

interface Rule {
  readonly from?: Peer[];
  readonly to?: Peer[];
  readonly ports?: { port: number }[];
}

interface Policy {
  readonly podSelector: Selector;
  readonly policyTypes: string[];
  readonly ingress?: Rule[];
  readonly egress?: Rule[];
}

/** A pod of the release has labels, any other pod a namespace, and anything else an address. */
interface End {
  readonly labels?: Labels;
  readonly namespace?: string;
  readonly address?: string;
}

function selects({ matchLabels, matchExpressions = [] }: Selector, labels: Labels = {}): boolean {
  return (
    hasLabels(labels, matchLabels) &&
    matchExpressions.every(({ key, operator, values }) => {
      if (operator !== 'In') throw new Error(`${operator} is not understood`);
      return values.includes(labels[key] ?? '');
    })
  );
}

function isIn(address: string, cidr: string): boolean {
  const [ip, range] = [ipaddr.parse(address), ipaddr.parseCIDR(cidr)];
  return ip.kind() === range[0].kind() && ip.match(range);
}

function matches({ ipBlock, namespaceSelector, podSelector = {} }: Peer, { labels, namespace, address }: End): boolean {
  if (ipBlock) return !!address && isIn(address, ipBlock.cidr) && !ipBlock.except?.some((each) => isIn(address, each));
  if (address) return false;
  const isThere = namespaceSelector
    ? selects(namespaceSelector, { 'kubernetes.io/metadata.name': namespace ?? 'own' })
    : namespace === undefined;
  return isThere && selects(podSelector, labels);
}

export class Traffic {
  private readonly policies: Policy[];
  private readonly pods: Map<string, Labels>;

  constructor(objects: readonly KubeObject[]) {
    this.policies = ofKind<Policy>(objects, 'NetworkPolicy').map(({ spec }) => spec);
    this.pods = new Map(workloadsOf(objects).map(({ component, labels }) => [component, labels]));
  }

  /** Each end is a component, an address, or else another namespace. */
  allows(from: string, to: string, port: number): boolean {
    const [source, target] = [this.end(from), this.end(to)];
    return this.lets('Egress', source, target, port) && this.lets('Ingress', target, source, port);
  }

  /** The components that can reach something, in order. */
  reaching(to: string, port: number): string[] {
    return [...this.pods.keys()].filter((from) => this.allows(from, to, port)).sort();
  }

  /** The components that something can reach, in order. */
  reachedBy(from: string, port: number): string[] {
    return [...this.pods.keys()].filter((to) => this.allows(from, to, port)).sort();
  }

  private end(name: string): End {
    if (this.pods.has(name)) return { labels: this.pods.get(name) };
    return ipaddr.isValid(name) ? { address: name } : { namespace: name };
  }

  private lets(type: 'Ingress' | 'Egress', own: End, other: End, port: number): boolean {
    const policies = this.policies.filter(
      ({ podSelector, policyTypes }) => own.labels && selects(podSelector, own.labels) && policyTypes.includes(type),
    );
    const rules = policies.flatMap(({ ingress = [], egress = [] }) => (type === 'Ingress' ? ingress : egress));
    // An empty list, of peers or of ports, is all of them.
    const fits = ({ from = [], to = from, ports = [] }: Rule): boolean =>
      (to.length === 0 || to.some((peer) => matches(peer, other))) &&
      (ports.length === 0 || ports.some((each) => each.port === port));
    return policies.length === 0 || rules.some(fits);
  }
}
