import { Module, type Type } from '@nestjs/common';
import { guard } from '@sallyport/model';
import { rpcController } from '@sallyport/transport';
import { AdminClient } from './admin/admin-client';
import { AdminRelay } from './admin/admin-relay';
import { LlmJudge } from './assist/llm-judge';
import { AuditLog } from './audit/audit-log';
import { Authenticator } from './auth/authenticator';
import { FailedAttempts } from './auth/failed-attempts';
import { Sessions } from './auth/sessions';
import { ConfigFollower } from './config/config-follower';
import { SessionRoutes } from './console/session-routes';
import { StatusRoute } from './console/status-route';
import { Approvals } from './decisions/approvals';
import { Decider } from './decisions/decider';
import { ServicePorts } from './decisions/service-ports';
import { GuardService } from './grpc/guard.service';
import type { Endpoints } from './http/endpoint';
import { Admission } from './http/admission';
import { Router } from './http/router';
import { AgentLimits } from './limits/agent-limits';
import { Meter } from './limits/meter';
import { Backtest } from './policy-tools/backtest';
import { PatternTrial } from './policy-tools/pattern-trial';
import { Simulator } from './policy-tools/simulator';
import { ToolTrial } from './policy-tools/tool-trial';
import { Dispatcher } from './proxy/dispatcher';
import { InFlight } from './proxy/in-flight';
import { ModelList } from './proxy/model-list';
import { ModelNames } from './proxy/model-names';
import { ProxyDoors } from './proxy/proxy-doors';
import { ResponseChecks } from './proxy/response-check';
import { Readiness } from './service/readiness';
import { ServiceInfo } from './service/service-info';
import { ScanDoor } from './tools/scan-door';
import { ToolDoor } from './tools/tool-door';
import { ToolRecords } from './tools/tool-records';
import { ToolguardClient } from './tools/toolguard-client';
import { OutputDoor } from './validate/output-door';
import { ValidateDoor } from './validate/validate-door';
import { Attachments } from './verify/attachments';
import { Idempotency } from './verify/idempotency';
import { Traces } from './verify/traces';
import { VerifyDoor } from './verify/verify-door';

export const ENDPOINT_PROVIDERS: Type<Endpoints>[] = [
  ValidateDoor,
  OutputDoor,
  VerifyDoor,
  ScanDoor,
  ToolDoor,
  ProxyDoors,
  ModelList,
  Traces,
  AuditLog,
  AdminRelay,
  Simulator,
  Backtest,
  PatternTrial,
  ToolTrial,
  SessionRoutes,
  StatusRoute,
  ServiceInfo,
];

/** Needs the platform and the other services' interfaces from a global module. */
@Module({
  controllers: [rpcController(guard.GuardDefinition, GuardService)],
  providers: [
    ConfigFollower,
    FailedAttempts,
    Authenticator,
    Sessions,
    Admission,
    Router,
    ToolguardClient,
    ToolRecords,
    Dispatcher,
    InFlight,
    ModelNames,
    ResponseChecks,
    Meter,
    AgentLimits,
    AdminClient,
    Approvals,
    Attachments,
    Idempotency,
    LlmJudge,
    ServicePorts,
    Decider,
    Readiness,
    GuardService,
    ...ENDPOINT_PROVIDERS,
  ],
})
export class GatewayModule {}
