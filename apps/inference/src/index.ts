export { InferenceModule } from './inference.module';
export { InferenceService } from './inference.service';
export { ModelWorkers } from './model-workers';
export { megabytes } from './pull';
export { requireModels, startModels } from './start-models';
