// Opens a store, and says whether it could. It keeps the store until its input ends.
import { createStore } from '@tenon/store';

const store = await createStore({ directory: process.argv[2], root: () => ({}) }).catch((error) => error);
console.log(store.code ?? 'open');
process.stdin.resume();
