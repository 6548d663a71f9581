import { Module } from '@nestjs/common';
import { BodyWorkers } from './body-workers';

/** The threads that parse and edit large bodies. */
@Module({
  providers: [BodyWorkers],
  exports: [BodyWorkers],
})
export class WorkersModule {}
