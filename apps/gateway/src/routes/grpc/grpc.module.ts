import { Module } from '@nestjs/common';
import { guard } from '@sallyport/contracts/proto';
import { rpcController } from '@sallyport/platform/grpc';
import { AuthModule } from '../../auth/auth.module';
import { LimitsModule } from '../../limits/limits.module';
import { ToolsModule } from '../tools/tools.module';
import { ValidateModule } from '../validate/validate.module';
import { VerifyModule } from '../verify/verify.module';
import { GuardService } from './guard.service';

/** The public gRPC service. */
@Module({
  imports: [AuthModule, LimitsModule, ToolsModule, ValidateModule, VerifyModule],
  controllers: [rpcController(guard.GuardDefinition, GuardService)],
  providers: [GuardService],
})
export class GrpcModule {}
