const SYNC_GROUP = 14;
const INVALID_REQUEST = 42;

/** Reads a SyncGroup request of version 0 to 3. Only the leader's has assignments. */
function readSync(frame: Buffer) {
  let at = 12;
  const take = (length: number) => {
    at += length;
    return frame.subarray(at - length, at);
  };
  const text = () => String(take(Math.max(take(2).readInt16BE(), 0)));
  const int = () => take(4).readInt32BE();
  const version = frame.readInt16BE(6);
  const [_client, group, generation, member] = [text(), text(), int(), text()];
  if (version >= 3) text();
  const keyOf = (id: string) => `${group}/${generation}/${id}`;
  const assignments = Array.from({ length: int() }, () => [keyOf(text()), take(int())] as const);
  return { key: keyOf(member), errorAt: version >= 1 ? 12 : 8, assignments };
}

/**
 * Kafka gives a member its assignment also if it asks after the leader has handed them in. The mock refuses it, so
 * the order of two requests would decide whether a group rebalances again. This answers as Kafka does.
 * The result is called once for each connection.
 */
export function lateSyncs() {
  const assigned = new Map<string, Buffer>();
  return () => {
    const asked = new Map<number, ReturnType<typeof readSync>>();
    return {
      note(request: Buffer) {
        if (request.readInt16BE(4) !== SYNC_GROUP) return;
        const sync = readSync(request);
        asked.set(request.readInt32BE(8), sync);
        for (const [key, assignment] of sync.assignments) assigned.set(key, assignment);
      },
      mend(answer: Buffer) {
        const sync = asked.get(answer.readInt32BE(4));
        const assignment = sync && assigned.get(sync.key);
        if (!sync || !assignment || answer.readInt16BE(sync.errorAt) !== INVALID_REQUEST) return answer;
        const mended = Buffer.concat([answer.subarray(0, sync.errorAt), Buffer.alloc(6), assignment]);
        mended.writeInt32BE(mended.length - 4);
        mended.writeInt32BE(assignment.length, sync.errorAt + 2);
        return mended;
      },
    };
  };
}
