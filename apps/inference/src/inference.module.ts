import { Module } from '@nestjs/common';
import { SERVICES } from '@sallyport/contracts/proto';
import { InferenceService } from './inference.service';

/** Needs `ModelWorkers` from a global module. */
@Module({
  providers: [{ provide: SERVICES.inference.fullName, useClass: InferenceService }],
  exports: [SERVICES.inference.fullName],
})
export class InferenceModule {}
