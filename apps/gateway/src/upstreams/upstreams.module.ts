import { Module } from '@nestjs/common';
import { ProviderClient } from './provider-client';

/** Calls to LLM providers. */
@Module({
  providers: [ProviderClient],
  exports: [ProviderClient],
})
export class UpstreamsModule {}
