import { Module } from '@nestjs/common';
import { SERVICES } from '@sallyport/contracts/proto';
import { PolicyService } from './policy.service';

@Module({
  providers: [{ provide: SERVICES.policy.fullName, useClass: PolicyService }],
  exports: [SERVICES.policy.fullName],
})
export class PolicyModule {}
