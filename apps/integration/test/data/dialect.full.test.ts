import { describe } from 'vitest';
import { dialectSuite } from './dialect-suite.js';

describe('on postgres', () => dialectSuite('postgres'));
