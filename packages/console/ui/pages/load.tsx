import { inspectorPath, useLive } from '../api.js';
import { clock, count, duration } from '../format.js';
import type { PageProps } from '../pages.js';
import { Badge, Card, Heading, Loaded, Stat } from '../parts/blocks.js';
import { type Column, Table } from '../parts/table.js';

interface Queue {
  name: string;
  isShedding: boolean;
  refused: number;
  lastRefusedAt: number | null;
}

interface LoadView {
  waiting: number;
  queueDelay: number;
  eventLoopDelay: number;
  queues: Queue[];
}

const COLUMNS: Column<Queue>[] = [
  { title: 'Queue', class: 'evident', cell: ({ name }) => <code>{name}</code> },
  {
    title: 'State',
    cell: ({ isShedding }) => <Badge tone={isShedding ? 'bad' : 'good'}>{isShedding ? 'shedding' : 'serving'}</Badge>,
  },
  { title: 'Refused', class: 'number', cell: ({ refused }) => count(refused) },
  { title: 'Last refusal', class: 'number', cell: ({ lastRefusedAt }) => (lastRefusedAt ? clock(lastRefusedAt) : '–') },
];

export function Load({ title, inspector }: PageProps) {
  const live = useLive<LoadView>(inspectorPath(inspector));
  return (
    <>
      <Heading title={title} about="How long requests wait, and which queues have refused some with 503." />
      <Loaded live={live}>{(view) => <Figures {...view} />}</Loaded>
    </>
  );
}

function Figures({ waiting, queueDelay, eventLoopDelay, queues }: LoadView) {
  const total = queues.reduce((sum, { refused }) => sum + refused, 0);
  const tone = queues.some(({ isShedding }) => isShedding) ? 'bad' : undefined;
  return (
    <>
      <div class="stats">
        <Stat name="Refused" value={count(total)} tone={tone} note="since the start" />
        <Stat name="Waiting" value={count(waiting)} note="requests not yet started" />
        <Stat name="Queue delay" value={duration(queueDelay)} note="of the latest request" />
        <Stat name="Event-loop delay" value={duration(eventLoopDelay)} note="how late a timer fires" />
      </div>
      <Card title="Queues">
        <Table columns={COLUMNS} rows={queues} keyOf={({ name }) => name} />
      </Card>
    </>
  );
}
