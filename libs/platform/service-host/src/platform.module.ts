import { type DynamicModule, type InjectionToken, Module, type Type } from '@nestjs/common';

@Module({})
class PlatformModule {}

/** The global module from which services get what they depend on: given values, and the exports of other services. */
export function platformModule(
  values: readonly (readonly [InjectionToken, unknown])[],
  services: Type[] = [],
): DynamicModule {
  return {
    module: PlatformModule,
    global: true,
    imports: services,
    providers: values.map(([provide, useValue]) => ({ provide, useValue })),
    exports: [...services, ...values.map(([token]) => token)],
  };
}
