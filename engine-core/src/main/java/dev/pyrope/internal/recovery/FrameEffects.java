package dev.pyrope.internal.recovery;

import dev.pyrope.internal.checkpoint.Checkpoint;
import dev.pyrope.internal.disk.ColdRecords;
import dev.pyrope.internal.disk.Frame;
import dev.pyrope.internal.disk.Reach;
import dev.pyrope.internal.log.Header;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.log.LogRecord;
import dev.pyrope.internal.memory.RawMemory;
import dev.pyrope.internal.oplog.EffectSink;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Reads a checkpoint's frames as a series of changes, without its index. A key's later records have higher addresses, so
 * to make the changes in the log's order leaves each key as its newest record has it.
 */
public final class FrameEffects {
    private final ColdRecords cold;
    private final EffectSink sink;
    private final List<String> types;
    private final Map<Integer, Integer> numbersById = new HashMap<>();

    public FrameEffects(Checkpoint checkpoint, ColdRecords cold, EffectSink sink) {
        types = checkpoint.types();
        this.cold = cold;
        this.sink = sink;
        checkpoint.keyspaces().names().forEach(name -> numbersById.put(name.id(), numbersById.size()));
    }

    public void replay(Frame frame) throws IOException {
        for (long address = frame.start(); address < frame.end(); ) {
            try {
                long record = cold.fetchFrom(frame, address, Reach.DEVICE_ONCE);
                long header = LogRecord.header(record);
                Integer keyspace = numbersById.get(LogRecord.keyspace(record));
                if (!Header.isFree(header) && keyspace != null) {
                    cold.tryFetchValueFrom(frame, address, Reach.DEVICE_ONCE);
                    replay(keyspace, address, record, header);
                }
                address += Header.slotSize(header);
            } finally {
                cold.release();
            }
        }
    }

    private void replay(int keyspace, long address, long record, long header) {
        byte[] key = RawMemory.toArray(Key.addressIn(record, header), Key.lengthIn(record, header));
        if (!Header.isLive(header)) {
            sink.delete(keyspace, key, 0, key.length);
            return;
        }
        byte[] value = RawMemory.toArray(LogRecord.valueAddress(record, header), LogRecord.valueLength(record, header));
        cold.releaseValue(address);
        if (Header.isObject(header)) {
            String type = types.get(Header.type(header) - 1);
            sink.putObject(
                    keyspace,
                    ByteBuffer.wrap(key),
                    type,
                    ByteBuffer.wrap(value),
                    LogRecord.givenExpiry(record, header));
            return;
        }
        long expiresAt = LogRecord.expiresAt(record, header);
        sink.put(keyspace, key, 0, key.length, value, 0, value.length, expiresAt, LogRecord.etag(record, header));
    }
}
