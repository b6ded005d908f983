export { createRedis, type Redis, type RedisOptions } from './create-redis.js';
export { RedisClient, type RedisModuleOptions, redis } from './module.js';
