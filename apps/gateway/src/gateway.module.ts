import { Module, type Type } from '@nestjs/common';
import { guard } from '@sallyport/contracts/proto';
import { rpcController } from '@sallyport/platform/grpc';
import { AdminClient } from './admin-client/admin-client';
import { Attachments } from './attachments/attachments';
import { Authenticator } from './auth/authenticator';
import { FailedAttempts } from './auth/failed-attempts';
import { Sessions } from './auth/sessions';
import { ConfigCache } from './config/config-cache';
import { Admission } from './http/admission';
import type { Endpoints } from './http/endpoint';
import { Router } from './http/router';
import { Approvals } from './inspection/approvals';
import { Decider } from './inspection/decider';
import { InspectionServices } from './inspection/inspection-services';
import { LlmJudge } from './inspection/llm-judge';
import { ToolguardClient } from './inspection/toolguard-client';
import { AgentLimits } from './limits/agent-limits';
import { RateLimiter } from './limits/rate-limiter';
import { Dispatcher } from './proxy/dispatcher';
import { InFlight } from './proxy/in-flight';
import { ModelList } from './proxy/model-list';
import { ModelNames } from './proxy/model-names';
import { ProxyService } from './proxy/proxy.service';
import { ResponseChecks } from './proxy/response-check';
import { AdminRelay } from './routes/admin/admin-relay';
import { AuditLog } from './routes/audit/audit-log';
import { SessionRoutes } from './routes/console/session-routes';
import { StatusRoute } from './routes/console/status-route';
import { GuardService } from './routes/grpc/guard.service';
import { Readiness } from './routes/health/readiness';
import { ServiceInfo } from './routes/health/service-info';
import { Backtest } from './routes/policy-tools/backtest';
import { PatternTester } from './routes/policy-tools/pattern-tester';
import { Simulator } from './routes/policy-tools/simulator';
import { ToolPolicyTester } from './routes/policy-tools/tool-policy-tester';
import { ScanEndpoint } from './routes/tools/scan-endpoint';
import { ToolEndpoints } from './routes/tools/tool-endpoints';
import { ToolRecords } from './routes/tools/tool-records';
import { OutputEndpoint } from './routes/validate/output-endpoint';
import { ValidateEndpoint } from './routes/validate/validate-endpoint';
import { Idempotency } from './routes/verify/idempotency';
import { Traces } from './routes/verify/traces';
import { VerifyEndpoint } from './routes/verify/verify-endpoint';

export const ENDPOINT_PROVIDERS: Type<Endpoints>[] = [
  ValidateEndpoint,
  OutputEndpoint,
  VerifyEndpoint,
  ScanEndpoint,
  ToolEndpoints,
  ProxyService,
  ModelList,
  Traces,
  AuditLog,
  AdminRelay,
  Simulator,
  Backtest,
  PatternTester,
  ToolPolicyTester,
  SessionRoutes,
  StatusRoute,
  ServiceInfo,
];

/** Needs the platform and the other services' interfaces from a global module. */
@Module({
  controllers: [rpcController(guard.GuardDefinition, GuardService)],
  providers: [
    ConfigCache,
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
    RateLimiter,
    AgentLimits,
    AdminClient,
    Approvals,
    Attachments,
    Idempotency,
    LlmJudge,
    InspectionServices,
    Decider,
    Readiness,
    GuardService,
    ...ENDPOINT_PROVIDERS,
  ],
})
export class GatewayModule {}
