package dev.pyrope.objects.internal.stream;

import dev.pyrope.ByteSink;
import dev.pyrope.ByteSource;
import dev.pyrope.objects.StreamValue;
import dev.pyrope.objects.internal.view.Loan;
import dev.pyrope.objects.internal.view.ViewedType;

/** The type of streams. */
public final class StreamType extends ViewedType<StreamData, StreamValue> {
    @Override
    public String name() {
        return "stream";
    }

    @Override
    protected StreamValue view(Loan<StreamData> loan) {
        return new StreamView(loan);
    }

    @Override
    public StreamData create() {
        return new StreamData();
    }

    @Override
    public void operate(StreamData stream, ByteSource operation) {
        Operations.apply(stream, operation);
    }

    @Override
    public void serialize(StreamData stream, ByteSink target) {
        stream.serialize(target);
    }

    @Override
    public StreamData deserialize(ByteSource source) {
        return StreamData.deserialize(source);
    }

    @Override
    public long size(StreamData stream) {
        return stream.footprint.bytes();
    }

    @Override
    public boolean isEmpty(StreamData stream) {
        return !stream.exists;
    }

    /** As in Redis, only entries count, and not the history or what groups do. */
    @Override
    public long watchedVersion(StreamData stream) {
        return 1 + stream.entries.changes();
    }
}
