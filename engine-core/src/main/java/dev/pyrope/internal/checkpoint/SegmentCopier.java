package dev.pyrope.internal.checkpoint;

import dev.pyrope.device.Device;
import dev.pyrope.device.Device.Appender;
import dev.pyrope.internal.disk.Frame;
import dev.pyrope.internal.file.ExtentReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Copies the log's segments for a backup. */
final class SegmentCopier {
    private static final int CHUNK = 256 << 10;

    private SegmentCopier() {}

    /** Copies each segment up to the last of its frames. Those are verified, so that damage is not saved as if sound. */
    static void copy(List<Frame> frames, Device source, Device target) throws IOException {
        ExtentReader reader = new ExtentReader(source, true);
        Map<String, Long> lengths = new TreeMap<>();
        for (Frame frame : frames) {
            reader.verify(frame.extent());
            lengths.put(frame.extent().segment(), frame.extent().end());
        }
        ByteBuffer chunk = ByteBuffer.allocate(CHUNK);
        for (Map.Entry<String, Long> segment : lengths.entrySet()) {
            try (Appender appender = target.create(segment.getKey())) {
                for (long offset = 0; offset < segment.getValue(); offset += CHUNK) {
                    chunk.clear().limit((int) Math.min(CHUNK, segment.getValue() - offset));
                    source.read(segment.getKey(), offset, chunk);
                    appender.append(chunk.flip());
                }
            }
        }
    }
}
