import type { Limits } from './forms.js';

export type ServiceName = 'employee' | 'department';

export interface Row {
  readonly id: number;
  readonly name: string;
  readonly position: string;
  readonly departmentId: number;
}

/** No two writes have the same `name`, unless one changes or removes the row that the other added. */
export interface Write {
  readonly action: 'add' | 'replace' | 'remove' | 'forbidden';
  readonly values: Omit<Row, 'id'>;
  /** Of the row to replace or remove. */
  readonly id?: number;
}

/** A request, and what would be a right answer. */
export interface Call {
  readonly service: ServiceName;
  readonly method: string;
  readonly path: string;
  readonly caller?: string;
  readonly write?: Write;
  readonly body?: unknown;
  readonly status: number;
  /** Whether a body is the answer to this request, and not to another. */
  readonly fits: (body: unknown) => boolean;
  /** The spans that its trace may have, as `service: name`, each with its parent. The first has the client's. */
  readonly spans: ReadonlyMap<string, string | undefined>;
}

export type Outcome =
  | 'served'
  /** By a fallback. */
  | 'degraded'
  /** With a status that asks to try again. */
  | 'refused'
  /** The connection failed while its service was killed. */
  | 'unreachable'
  /** By the soak's own client. */
  | 'dropped'
  | 'hung'
  /** Neither an answer nor a clean refusal. */
  | 'unclean'
  /** The answer to another request, or to another caller. */
  | 'foreign';

export interface Exchange {
  readonly call: Call;
  readonly traceId: string;
  readonly spanId: string;
  readonly outcome: Outcome;
  readonly ms: number;
  readonly status?: number;
  /** The fault that held, or had just ended, when it began. */
  readonly during: string;
  /** The id that a 201 gave. */
  readonly createdId?: number;
  /** What came back, if that was wrong. */
  readonly detail?: string;
  /** Whether the process that got it ran to the end, so that none of its log can be lost. */
  readonly isLogged: boolean;
}

export interface Span {
  readonly service: string;
  readonly name: string;
  readonly trace: string;
  readonly id: string;
  readonly parent: string;
}

export interface LogLine {
  readonly msg: string;
  readonly trace_id?: string;
  readonly span_id?: string;
  readonly by?: string;
  readonly changes?: readonly { id: number; action: string }[];
  readonly employee?: number;
}

/** What a process holds while no request runs. */
export interface Holdings {
  readonly heap: number;
  readonly sockets: number;
  readonly timers: number;
}

export interface Sample extends Holdings {
  readonly service: ServiceName;
  readonly pid: number;
  /** How many the soak has sent to this process. */
  readonly requests: number;
  readonly series: readonly string[];
}

export interface Recovery {
  readonly fault: string;
  /** From the fault's end to the first of an unbroken run of right answers. */
  readonly ms: number;
}

/** All that a soak has seen. The checks read nothing else. */
export interface Evidence {
  readonly limits: Limits;
  readonly exchanges: readonly Exchange[];
  /** The table at the end, read without the service. */
  readonly rows: readonly Row[];
  readonly spans: readonly Span[];
  readonly logs: readonly LogLine[];
  /** What the services wrote to standard error. */
  readonly complaints: readonly string[];
  /** The ends of services that the soak did not cause. */
  readonly crashes: readonly string[];
  readonly samples: readonly Sample[];
  readonly recoveries: readonly Recovery[];
  /** Why the schedule was not run to its end. */
  readonly cutShort?: string | undefined;
}
