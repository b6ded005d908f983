import { portableSuite } from './portable-suite.js';
import { sharedServer } from './postgres.js';

const server = sharedServer();

portableSuite(async (test) => (await server(test)).createDatabase());
