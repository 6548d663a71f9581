import type { ProviderKind } from '@sallyport/contracts/http-api';
import { fullName, PATHS, UNLISTED_MODEL, useModelOptions, useNameOptions } from '../../api/lookups';
import type { Model, Provider } from '../../api/types';
import { Collection } from '../../forms/collection';
import { Chips, State } from '../../ui/badge';
import { Titled } from '../../ui/layout';

const KINDS: Record<ProviderKind, string> = {
  openai: 'OpenAI',
  anthropic: 'Anthropic',
  google: 'Google',
  azure: 'Azure OpenAI',
  openai_compatible: 'OpenAI-compatible',
};

export function Providers() {
  return (
    <Collection<Provider>
      title="Providers"
      about="Where the proxy sends requests. Their keys are stored encrypted, and never shown."
      noun="provider"
      path={PATHS.providers}
      defaults={{ kind: 'openai', allow_unlisted_models: true }}
      loss="Its models are deleted with it."
      columns={[
        { title: 'Provider', cell: ({ name, kind }) => <Titled title={name} detail={KINDS[kind as ProviderKind]} /> },
        {
          title: 'Base URL',
          cell: ({ base_url }) => (base_url ? <code className="clip">{base_url}</code> : "The vendor's"),
        },
        { title: 'API key', cell: ({ has_api_key }) => (has_api_key ? 'Stored' : 'None') },
        {
          title: 'Serves',
          cell: ({ allow_unlisted_models }) => (allow_unlisted_models ? 'Any model' : 'Listed models only'),
        },
      ]}
      fields={[
        { name: 'name', label: 'Name', isHalf: true },
        {
          name: 'kind',
          label: 'Kind',
          kind: 'one',
          options: Object.entries(KINDS).map(([value, label]) => ({ value, label })),
          isHalf: true,
        },
        {
          name: 'base_url',
          label: 'Base URL',
          placeholder: "The vendor's own",
          blank: null,
          hint: "What the vendor's SDK takes.",
        },
        { name: 'api_key', label: 'API key', kind: 'secret', hint: 'Left blank, a stored key is kept.' },
        { name: 'allow_unlisted_models', label: 'Serve models that are not listed', kind: 'switch' },
        {
          name: 'extra_fields',
          label: 'Extra request fields',
          kind: 'lines',
          rows: 2,
          isCode: true,
          blank: [],
          hint: "Those outside OpenAI's API to pass on, one on each line.",
        },
      ]}
    />
  );
}

export function Models() {
  return (
    <Collection<Model>
      title="Models"
      about="A listed model has its own kill switch, can have fallbacks, and can be routed to."
      noun="model"
      path={PATHS.models}
      nameOf={fullName}
      defaults={{ is_active: true }}
      columns={[
        { title: 'Model', cell: (model) => <Titled title={model.display_name} detail={fullName(model)} /> },
        { title: 'Falls back to', cell: ({ fallbacks }) => <Chips values={fallbacks} /> },
        {
          title: 'State',
          cell: ({ is_active }) => (
            <State tone={is_active ? 'good' : 'neutral'}>{is_active ? 'Active' : 'Retired'}</State>
          ),
        },
      ]}
      fields={[
        { name: 'provider', label: 'Provider', kind: 'one', options: useNameOptions(PATHS.providers), isHalf: true },
        { name: 'model_id', label: 'Model ID', isHalf: true },
        { name: 'display_name', label: 'Display name', blank: null },
        {
          name: 'fallbacks',
          label: 'Fallbacks',
          kind: 'many',
          options: useModelOptions(),
          other: UNLISTED_MODEL,
          placeholder: 'None',
          blank: [],
          hint: 'Tried in the order in which they were chosen.',
        },
        { name: 'is_active', label: 'Active', kind: 'switch' },
      ]}
    />
  );
}
