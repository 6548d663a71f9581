import type { ProviderKind } from '@sallyport/contracts/http-api';
import type { Keyring } from '@sallyport/platform/crypto';
import { openProviderKey, type OrgSnapshot, type Rows } from '@sallyport/platform/db';

type ProviderRow = OrgSnapshot['providers'][number];

export interface Provider extends Omit<ProviderRow, 'kind' | 'api_key'> {
  readonly kind: ProviderKind;
  readonly key?: string;
}

/** A model at a provider. An unlisted model has no `entry`. */
export interface Target {
  readonly provider: Provider;
  readonly model: string;
  readonly entry?: Rows.Model;
}

const VENDORS: [RegExp, ProviderKind][] = [
  [/^(gpt|chatgpt|o\d|ft:|text-embedding-(3|ada))/i, 'openai'],
  [/^claude/i, 'anthropic'],
  [/^(gemini|gemma)/i, 'google'],
];

/** An unlisted name goes into the audit log and may go into a URL, so it must look like a model's. */
const MODEL_ID = /^\w[\w.:@/+=-]{0,199}$/;

export function nameOf({ provider, model }: Target): string {
  return `${provider.name}/${model}`;
}

export function isSwitchedOff({ provider, entry }: Target): boolean {
  return (entry ?? provider).disabled_at !== null;
}

/** One version of an organization's providers and models. */
export class Catalog {
  readonly providers: Provider[];
  private readonly listed: Target[];
  /** Those of any provider. */
  readonly extraFields: string[];

  constructor(rows: readonly ProviderRow[], keyring: Keyring) {
    this.providers = rows.map(({ api_key, ...row }) => ({
      ...row,
      kind: row.kind as ProviderKind,
      key: openProviderKey(keyring, { id: row.id, api_key }),
    }));
    this.listed = this.providers.flatMap((provider) =>
      provider.models.map((entry) => ({ provider, model: entry.model_id, entry })),
    );
    this.extraFields = rows.flatMap(({ extra_fields }) => extra_fields);
  }

  get active(): Target[] {
    return this.listed.filter(({ entry }) => entry?.is_active);
  }

  /** Undefined for a name that leads nowhere, or to a model that is not active. */
  resolve(name: string): Target | undefined {
    const slash = name.indexOf('/');
    const provider = this.providers.find((each) => slash > 0 && each.name === name.slice(0, slash));
    const model = provider ? name.slice(slash + 1) : name;
    // Another letter case must not make an unlisted model of one that is switched off.
    const listed = this.listed.filter(
      (each) => each.provider === (provider ?? each.provider) && each.model.toLowerCase() === model.toLowerCase(),
    );
    const exact = listed.filter((each) => each.model === model);
    if (listed.length > 0) return (exact.length > 0 ? exact : listed).find(({ entry }) => entry?.is_active);
    // A name with a provider that is unknown here was never meant for another.
    const host = provider ?? (slash < 0 ? this.hostOfUnlisted(model) : undefined);
    if (host?.allow_unlisted_models && MODEL_ID.test(model)) return { provider: host, model };
    // A model's own id may start with what is also a provider's name.
    return this.active.find((each) => each.model === name);
  }

  /** A target as this version has it. */
  current({ provider, model, entry }: Target): Target | undefined {
    const now = this.providers.find(({ id }) => id === provider.id);
    return (
      this.active.find((each) => entry && each.entry?.id === entry.id) ?? (now && this.resolve(`${now.name}/${model}`))
    );
  }

  /** A target, and then its fallbacks. Theirs are not followed. */
  chainOf(target: Target): Target[] {
    const fallbacks = (target.entry?.fallbacks ?? []).flatMap((name) => this.resolve(name) ?? []);
    return [target, ...fallbacks.filter((each) => nameOf(each) !== nameOf(target))];
  }

  private hostOfUnlisted(model: string): Provider | undefined {
    const open = this.providers.filter(({ allow_unlisted_models }) => allow_unlisted_models);
    if (open.length === 1) return open[0];
    const [, vendor] = VENDORS.find(([pattern]) => pattern.test(model)) ?? [];
    return open.find(({ name }) => name === vendor) ?? open.find(({ kind }) => kind === vendor);
  }
}
