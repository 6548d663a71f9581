import { Module, type Type } from '@nestjs/common';
import { guard } from '@sallyport/contracts/proto';
import { rpcController } from '@sallyport/platform/grpc';
import { AdminClient } from './admin-client/admin-client';
import { Attachments } from './attachments/attachments';
import { Authenticator } from './auth/authenticator';
import { FailedAttempts } from './auth/failed-attempts';
import { Sessions } from './auth/sessions';
import { ConfigFollower } from './config/config-follower';
import { Admission } from './http/admission';
import type { Endpoints } from './http/endpoint';
import { Router } from './http/router';
import { Approvals } from './inspection/approvals';
import { Decider } from './inspection/decider';
import { LlmJudge } from './inspection/llm-judge';
import { ServicePorts } from './inspection/service-ports';
import { ToolguardClient } from './inspection/toolguard-client';
import { AgentLimits } from './limits/agent-limits';
import { Meter } from './limits/meter';
import { Dispatcher } from './proxy/dispatcher';
import { InFlight } from './proxy/in-flight';
import { ModelList } from './proxy/model-list';
import { ModelNames } from './proxy/model-names';
import { ProxyDoors } from './proxy/proxy-doors';
import { ResponseChecks } from './proxy/response-check';
import { AdminRelay } from './routes/admin/admin-relay';
import { AuditLog } from './routes/audit/audit-log';
import { SessionRoutes } from './routes/console/session-routes';
import { StatusRoute } from './routes/console/status-route';
import { GuardService } from './routes/grpc/guard.service';
import { Readiness } from './routes/health/readiness';
import { ServiceInfo } from './routes/health/service-info';
import { Backtest } from './routes/policy-tools/backtest';
import { PatternTrial } from './routes/policy-tools/pattern-trial';
import { Simulator } from './routes/policy-tools/simulator';
import { ToolTrial } from './routes/policy-tools/tool-trial';
import { ScanDoor } from './routes/tools/scan-door';
import { ToolDoor } from './routes/tools/tool-door';
import { ToolRecords } from './routes/tools/tool-records';
import { OutputDoor } from './routes/validate/output-door';
import { ValidateDoor } from './routes/validate/validate-door';
import { Idempotency } from './routes/verify/idempotency';
import { Traces } from './routes/verify/traces';
import { VerifyDoor } from './routes/verify/verify-door';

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
