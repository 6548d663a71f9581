-- CreateTable
CREATE TABLE "installation" (
    "id" INTEGER NOT NULL DEFAULT 1,
    "key_salt" BYTEA NOT NULL,
    "revision" BIGINT NOT NULL DEFAULT 0,
    "admin_key_last_seen" TEXT,

    CONSTRAINT "installation_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "data_key" (
    "name" TEXT NOT NULL,
    "wrapped" BYTEA NOT NULL,

    CONSTRAINT "data_key_pkey" PRIMARY KEY ("name")
);

-- CreateTable
CREATE TABLE "gateway" (
    "id" TEXT NOT NULL,
    "applied" BIGINT NOT NULL,
    "seen_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "gateway_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "org" (
    "id" TEXT NOT NULL,
    "name" TEXT,
    "is_default" BOOLEAN NOT NULL DEFAULT false,
    "settings" BYTEA,
    "retention" BYTEA,
    "config_version" INTEGER NOT NULL DEFAULT 0,
    "revision" BIGINT NOT NULL DEFAULT 0,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "org_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "api_key" (
    "id" TEXT NOT NULL,
    "org_id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "role" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "active" BOOLEAN NOT NULL DEFAULT true,
    "expires_at" TIMESTAMPTZ(3),
    "user_id" TEXT,
    "agent_id" TEXT,
    "group_ids" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "rate_limit_per_minute" INTEGER,
    "monthly_quota" INTEGER,
    "is_bootstrap" BOOLEAN NOT NULL DEFAULT false,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "api_key_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "org_user" (
    "id" TEXT NOT NULL,
    "org_id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "email" TEXT,
    "status" TEXT NOT NULL DEFAULT 'active',
    "group_ids" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "org_user_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "org_group" (
    "id" TEXT NOT NULL,
    "org_id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "org_group_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "agent" (
    "id" TEXT NOT NULL,
    "org_id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "allowed_tools" JSONB,
    "monthly_request_cap" INTEGER,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "agent_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "policy_rule" (
    "id" TEXT NOT NULL,
    "org_id" TEXT NOT NULL,
    "position" SERIAL NOT NULL,
    "name" TEXT NOT NULL,
    "description" TEXT,
    "enabled" BOOLEAN NOT NULL DEFAULT true,
    "conditions" JSONB NOT NULL,
    "action" TEXT NOT NULL,
    "mode" TEXT NOT NULL DEFAULT 'enforce',
    "message" TEXT,
    "placeholder" TEXT,
    "reversible" BOOLEAN NOT NULL DEFAULT false,
    "route_to" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "policy_rule_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "dlp_rule" (
    "id" TEXT NOT NULL,
    "org_id" TEXT NOT NULL,
    "position" SERIAL NOT NULL,
    "name" TEXT NOT NULL,
    "description" TEXT,
    "rule_type" TEXT NOT NULL,
    "pattern" TEXT,
    "custom_entity_type" TEXT,
    "action_tier" INTEGER NOT NULL,
    "enabled" BOOLEAN NOT NULL DEFAULT true,
    "target_rule_id" TEXT,
    "version" INTEGER NOT NULL DEFAULT 1,
    "timeouts" TIMESTAMPTZ(3)[] DEFAULT ARRAY[]::TIMESTAMPTZ(3)[],
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updated_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "dlp_rule_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "dlp_rule_version" (
    "rule_id" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "org_id" TEXT NOT NULL,
    "change_type" TEXT NOT NULL,
    "changed_by" TEXT NOT NULL,
    "changed_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "old_pattern" TEXT,
    "new_pattern" TEXT,
    "reason" TEXT,
    "rule" JSONB NOT NULL,

    CONSTRAINT "dlp_rule_version_pkey" PRIMARY KEY ("rule_id","version")
);

-- CreateTable
CREATE TABLE "content_filter" (
    "id" TEXT NOT NULL,
    "org_id" TEXT NOT NULL,
    "position" SERIAL NOT NULL,
    "name" TEXT NOT NULL,
    "description" TEXT,
    "filter_type" TEXT NOT NULL,
    "config" BYTEA NOT NULL,
    "keyword_count" INTEGER NOT NULL,
    "group_id" TEXT,
    "enabled" BOOLEAN NOT NULL DEFAULT true,
    "priority" INTEGER NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "content_filter_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "tool_preset" (
    "id" TEXT NOT NULL,
    "org_id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "extends" TEXT,
    "policy" JSONB NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "tool_preset_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "provider" (
    "id" TEXT NOT NULL,
    "org_id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "base_url" TEXT,
    "api_key" BYTEA,
    "allow_unlisted_models" BOOLEAN NOT NULL DEFAULT false,
    "extra_fields" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "disabled_at" TIMESTAMPTZ(3),
    "disabled_reason" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "provider_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "model" (
    "id" TEXT NOT NULL,
    "provider_id" TEXT NOT NULL,
    "model_id" TEXT NOT NULL,
    "display_name" TEXT,
    "is_active" BOOLEAN NOT NULL DEFAULT true,
    "fallbacks" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "disabled_at" TIMESTAMPTZ(3),
    "disabled_reason" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "model_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "approval" (
    "id" TEXT NOT NULL,
    "org_id" TEXT NOT NULL,
    "trace_id" TEXT NOT NULL,
    "request_id" TEXT NOT NULL,
    "key_id" TEXT NOT NULL,
    "user_id" TEXT,
    "digest" TEXT NOT NULL,
    "text" BYTEA,
    "findings" JSONB NOT NULL,
    "status" TEXT NOT NULL DEFAULT 'PENDING',
    "note" BYTEA,
    "decided_by" TEXT,
    "decided_at" TIMESTAMPTZ(3),
    "used_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "approval_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "siem_sink" (
    "id" TEXT NOT NULL,
    "org_id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "url" BYTEA NOT NULL,
    "secret" BYTEA,
    "enabled" BOOLEAN NOT NULL DEFAULT true,
    "delivered_seq" BIGINT NOT NULL,
    "last_delivered_at" TIMESTAMPTZ(3),
    "failures" INTEGER NOT NULL DEFAULT 0,
    "last_error" TEXT,
    "due_at" TIMESTAMPTZ(3),
    "lease" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "siem_sink_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "audit_chain" (
    "org_id" TEXT NOT NULL,
    "seq" BIGINT NOT NULL DEFAULT 0,
    "hash" TEXT NOT NULL DEFAULT '',
    "pruned_seq" BIGINT NOT NULL DEFAULT 0,
    "pruned_link" TEXT NOT NULL DEFAULT '',
    "pruned_tag" TEXT NOT NULL DEFAULT '',

    CONSTRAINT "audit_chain_pkey" PRIMARY KEY ("org_id")
);

-- CreateTable
CREATE TABLE "audit_record" (
    "id" UUID NOT NULL,
    "org_id" TEXT NOT NULL,
    "seq" BIGINT,
    "chain_hash" TEXT NOT NULL,
    "body" TEXT NOT NULL,
    "timestamp" TIMESTAMPTZ(3) NOT NULL,
    "action" TEXT NOT NULL,
    "request_id" TEXT NOT NULL,
    "trace_id" TEXT NOT NULL,
    "actor_id" TEXT NOT NULL,
    "outcome" TEXT,
    "user_label" TEXT,
    "provider" TEXT,
    "model" TEXT,
    "finding_types" TEXT[],

    CONSTRAINT "audit_record_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "audit_count" (
    "org_id" TEXT NOT NULL,
    "dimension" TEXT NOT NULL,
    "hour" TIMESTAMPTZ(3) NOT NULL,
    "value" TEXT NOT NULL,
    "count" BIGINT NOT NULL,
    "first_seq" BIGINT NOT NULL,
    "last_seq" BIGINT NOT NULL,

    CONSTRAINT "audit_count_pkey" PRIMARY KEY ("org_id","dimension","hour","value")
);

-- CreateIndex
CREATE UNIQUE INDEX "org_name_key" ON "org"("name");

-- CreateIndex
CREATE INDEX "org_revision_idx" ON "org"("revision");

-- CreateIndex
CREATE UNIQUE INDEX "api_key_hash_key" ON "api_key"("hash");

-- CreateIndex
CREATE UNIQUE INDEX "api_key_org_id_name_key" ON "api_key"("org_id", "name");

-- CreateIndex
CREATE UNIQUE INDEX "org_user_org_id_name_key" ON "org_user"("org_id", "name");

-- CreateIndex
CREATE UNIQUE INDEX "org_group_org_id_name_key" ON "org_group"("org_id", "name");

-- CreateIndex
CREATE UNIQUE INDEX "agent_org_id_name_key" ON "agent"("org_id", "name");

-- CreateIndex
CREATE UNIQUE INDEX "policy_rule_org_id_name_key" ON "policy_rule"("org_id", "name");

-- CreateIndex
CREATE UNIQUE INDEX "dlp_rule_org_id_name_key" ON "dlp_rule"("org_id", "name");

-- CreateIndex
CREATE UNIQUE INDEX "content_filter_org_id_name_key" ON "content_filter"("org_id", "name");

-- CreateIndex
CREATE UNIQUE INDEX "tool_preset_org_id_name_key" ON "tool_preset"("org_id", "name");

-- CreateIndex
CREATE UNIQUE INDEX "provider_org_id_name_key" ON "provider"("org_id", "name");

-- CreateIndex
CREATE UNIQUE INDEX "model_provider_id_model_id_key" ON "model"("provider_id", "model_id");

-- CreateIndex
CREATE UNIQUE INDEX "approval_trace_id_key" ON "approval"("trace_id");

-- CreateIndex
CREATE INDEX "approval_org_id_status_created_at_idx" ON "approval"("org_id", "status", "created_at");

-- CreateIndex
CREATE INDEX "approval_status_expires_at_idx" ON "approval"("status", "expires_at");

-- CreateIndex
CREATE UNIQUE INDEX "siem_sink_org_id_name_key" ON "siem_sink"("org_id", "name");

-- CreateIndex
CREATE INDEX "audit_record_request_id_idx" ON "audit_record"("request_id");

-- CreateIndex
CREATE INDEX "audit_record_trace_id_idx" ON "audit_record"("trace_id");

-- CreateIndex
CREATE INDEX "audit_record_org_id_action_seq_idx" ON "audit_record"("org_id", "action", "seq");

-- CreateIndex
CREATE INDEX "audit_record_org_id_actor_id_seq_idx" ON "audit_record"("org_id", "actor_id", "seq");

-- CreateIndex
CREATE INDEX "audit_record_org_id_outcome_seq_idx" ON "audit_record"("org_id", "outcome", "seq");

-- CreateIndex
CREATE INDEX "audit_record_org_id_user_label_seq_idx" ON "audit_record"("org_id", "user_label", "seq") WHERE (user_label IS NOT NULL);

-- CreateIndex
CREATE INDEX "audit_record_org_id_provider_seq_idx" ON "audit_record"("org_id", "provider", "seq") WHERE (provider IS NOT NULL);

-- CreateIndex
CREATE INDEX "audit_record_org_id_model_seq_idx" ON "audit_record"("org_id", "model", "seq") WHERE (model IS NOT NULL);

-- CreateIndex
CREATE INDEX "audit_record_finding_types_idx" ON "audit_record" USING GIN ("finding_types");

-- CreateIndex
CREATE UNIQUE INDEX "audit_record_org_id_seq_key" ON "audit_record"("org_id", "seq");

-- AddForeignKey
ALTER TABLE "api_key" ADD CONSTRAINT "api_key_org_id_fkey" FOREIGN KEY ("org_id") REFERENCES "org"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "api_key" ADD CONSTRAINT "api_key_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "org_user"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "api_key" ADD CONSTRAINT "api_key_agent_id_fkey" FOREIGN KEY ("agent_id") REFERENCES "agent"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "org_user" ADD CONSTRAINT "org_user_org_id_fkey" FOREIGN KEY ("org_id") REFERENCES "org"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "org_group" ADD CONSTRAINT "org_group_org_id_fkey" FOREIGN KEY ("org_id") REFERENCES "org"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "agent" ADD CONSTRAINT "agent_org_id_fkey" FOREIGN KEY ("org_id") REFERENCES "org"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "policy_rule" ADD CONSTRAINT "policy_rule_org_id_fkey" FOREIGN KEY ("org_id") REFERENCES "org"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "dlp_rule" ADD CONSTRAINT "dlp_rule_org_id_fkey" FOREIGN KEY ("org_id") REFERENCES "org"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "content_filter" ADD CONSTRAINT "content_filter_org_id_fkey" FOREIGN KEY ("org_id") REFERENCES "org"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "tool_preset" ADD CONSTRAINT "tool_preset_org_id_fkey" FOREIGN KEY ("org_id") REFERENCES "org"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "provider" ADD CONSTRAINT "provider_org_id_fkey" FOREIGN KEY ("org_id") REFERENCES "org"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "model" ADD CONSTRAINT "model_provider_id_fkey" FOREIGN KEY ("provider_id") REFERENCES "provider"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "siem_sink" ADD CONSTRAINT "siem_sink_org_id_fkey" FOREIGN KEY ("org_id") REFERENCES "org"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
