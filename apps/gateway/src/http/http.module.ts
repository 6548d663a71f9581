import { Module } from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import { AuthModule } from '../auth/auth.module';
import { LimitsModule } from '../limits/limits.module';
import { WorkersModule } from '../workers/workers.module';
import { Admission } from './admission';
import { Router } from './router';

/** Serves the other modules' endpoints over HTTP. */
@Module({
  imports: [DiscoveryModule, AuthModule, LimitsModule, WorkersModule],
  providers: [Admission, Router],
  exports: [Router],
})
export class HttpModule {}
