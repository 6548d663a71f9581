export { type Architecture, toOnnx } from './convert';
