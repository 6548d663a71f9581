/** An organization's settings, named as on the `dlp-config` route. */
export interface OrgSettings {
  enforcement: 'enforce' | 'monitor';
  on_detector_failure: 'closed' | 'open';
  on_uninspectable: 'allow' | 'block';
  allow_list: string[];
  canary_tokens: string[];
  credint_enabled: boolean;
  dlp_sensitivity: 'standard' | 'high';
  engine: 'nge_local' | 'disabled' | 'nge_fallback' | 'llm_only';
  llm_assist_model: string | null;
  ner_confidence_threshold: number;
  tier3_enabled: boolean;
  allowed_topics: string[];
  model_budget_ms: number;
  max_tokens_limit: number | null;
  tool_policy: { preset: string; mode?: 'enforce' | 'warn' | 'shadow' } | null;
}

export const DEFAULT_ORG_SETTINGS: Readonly<OrgSettings> = {
  enforcement: 'enforce',
  on_detector_failure: 'closed',
  on_uninspectable: 'allow',
  allow_list: [],
  canary_tokens: [],
  credint_enabled: false,
  dlp_sensitivity: 'standard',
  engine: 'nge_local',
  llm_assist_model: null,
  ner_confidence_threshold: 0.6,
  tier3_enabled: true,
  allowed_topics: [],
  model_budget_ms: 2000,
  max_tokens_limit: null,
  tool_policy: null,
};
