import { Module } from '@nestjs/common';
import { HttpModule } from './http/http.module';
import { ProxyModule } from './proxy/proxy.module';
import { AdminModule } from './routes/admin/admin.module';
import { AuditModule } from './routes/audit/audit.module';
import { ConsoleModule } from './routes/console/console.module';
import { GrpcModule } from './routes/grpc/grpc.module';
import { HealthModule } from './routes/health/health.module';
import { PolicyToolsModule } from './routes/policy-tools/policy-tools.module';
import { ToolsModule } from './routes/tools/tools.module';
import { ValidateModule } from './routes/validate/validate.module';
import { VerifyModule } from './routes/verify/verify.module';

/** The whole gateway. It needs the platform and the other services from a global module. */
@Module({
  imports: [
    HttpModule,
    ProxyModule,
    ValidateModule,
    VerifyModule,
    ToolsModule,
    GrpcModule,
    AdminModule,
    AuditModule,
    PolicyToolsModule,
    ConsoleModule,
    HealthModule,
  ],
})
export class GatewayModule {}
