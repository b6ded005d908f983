export { TenonModule, type TenonModuleOptions } from './nest/module.js';
export { nestToken, TENON_APP } from './nest/tokens.js';
