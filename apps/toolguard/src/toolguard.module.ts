import { Module } from '@nestjs/common';
import { SERVICES } from '@sallyport/contracts/proto';
import { ToolguardService } from './toolguard.service';

@Module({
  providers: [{ provide: SERVICES.toolguard.fullName, useClass: ToolguardService }],
  exports: [SERVICES.toolguard.fullName],
})
export class ToolguardModule {}
