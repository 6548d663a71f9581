// The API's objects, typed by the schemas that the gateway holds them to.
import type * as api from '@sallyport/contracts/http-api';
import type { Action } from '@sallyport/contracts/proto';

type Item<Collection> = Collection extends api.Collection<unknown, infer Shown> ? Shown : never;
export type AnswerOf<Route> = Route extends api.Route<unknown, unknown, infer Answer> ? Answer : never;

export type Key = Item<typeof api.keys>;
export type User = Item<typeof api.users>;
export type Agent = Item<typeof api.agents>;
export type Org = Item<typeof api.orgs>;
export type Provider = Item<typeof api.providers>;
export type Model = Item<typeof api.models>;
export type Sink = Item<typeof api.siemSinks>;
export type DlpRule = Item<typeof api.dlpRules>;
export type ContentFilter = Item<typeof api.contentFilters>;
export type ToolPreset = Item<typeof api.toolPresets>;
export type BuiltInPreset = AnswerOf<typeof api.builtInPresets>['items'][number];
export type Conditions = NonNullable<api.FieldsOf<typeof api.policyRules>['conditions']>;
export type PolicyRule = Omit<Item<typeof api.policyRules>, 'conditions' | 'action'> & {
  conditions: Conditions;
  action: Action;
};

export interface Named {
  readonly id: string;
  readonly name: string;
}
