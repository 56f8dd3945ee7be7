package dev.pyrope.resp.dispatch;

import dev.pyrope.net.Output;
import dev.pyrope.resp.wire.Reply;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** The gaps in a reply that {@link Call#replyLater} left. An EXEC's reply can have several. */
final class Postponed {
    private record Gap(int position, int version, CompletableFuture<Consumer<Reply>> computation) {}

    private final List<Gap> gaps = new ArrayList<>();

    /** Whether the gaps are to be computed, but not sent. */
    private boolean dropped;

    void add(Reply reply, CompletableFuture<Consumer<Reply>> computation) {
        gaps.add(new Gap(reply.mark(), reply.version(), computation));
    }

    boolean isEmpty() {
        return gaps.isEmpty();
    }

    void clear() {
        gaps.clear();
        dropped = false;
    }

    /** The reply that starts at the mark is dropped. Its computations still run, because they may have effects. */
    void drop(int mark) {
        gaps.replaceAll(gap -> new Gap(mark, gap.version(), gap.computation()));
        dropped = !gaps.isEmpty();
    }

    /** Forgets the gaps inside a reply that is being dropped. One at the mark itself is the previous command's. */
    void dropAfter(int mark) {
        while (!gaps.isEmpty() && gaps.get(gaps.size() - 1).position() > mark) {
            gaps.remove(gaps.size() - 1);
        }
    }

    /**
     * Cuts the reply that starts at the mark out of the output. Returns the work of writing it in full, which is there
     * once every gap's computation is.
     */
    CompletableFuture<Consumer<Output>> cut(Output output, int mark) {
        byte[] written = Arrays.copyOfRange(output.array(), mark, output.position());
        List<Gap> taken = List.copyOf(gaps);
        boolean isSent = !dropped;
        output.position(mark);
        clear();
        CompletableFuture<?>[] computations =
                taken.stream().map(Gap::computation).toArray(CompletableFuture<?>[]::new);
        return CompletableFuture.allOf(computations).thenApply(known -> target -> {
            int copied = 0;
            for (Gap gap : taken) {
                int end = gap.position() - mark;
                target.write(written, copied, end - copied);
                copied = end;
                gap.computation().join().accept(new Reply(isSent ? target : new Output(), gap.version()));
            }
            target.write(written, copied, written.length - copied);
        });
    }
}
