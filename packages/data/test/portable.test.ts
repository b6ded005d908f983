import { portableSuite } from './portable-suite.js';

portableSuite(async () => 'sqlite::memory:');
