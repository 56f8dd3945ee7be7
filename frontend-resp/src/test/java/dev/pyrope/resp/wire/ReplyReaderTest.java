package dev.pyrope.resp.wire;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.net.Output;
import org.junit.jupiter.api.Test;

class ReplyReaderTest {
    @Test
    void elementsComeInTheOrderInWhichTheyWereWritten() {
        Output output = new Output();
        Reply reply = new Reply(output, 3);
        reply.map(2);
        reply.entry("two\r\nlines", -1);
        reply.number(Double.NEGATIVE_INFINITY);
        reply.nil();
        ReplyReader reader = new ReplyReader().aim(output);

        assertThat((char) reader.next()).isEqualTo('%');
        assertThat(reader.integer()).isEqualTo(2);
        assertThat((char) reader.next()).isEqualTo('$');
        assertThat(reader.text()).isEqualTo("two\r\nlines");
        assertThat((char) reader.next()).isEqualTo(':');
        assertThat(reader.integer()).isEqualTo(-1);
        assertThat(reader.isNil()).isFalse();
        assertThat((char) reader.next()).isEqualTo(',');
        assertThat(reader.number()).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat((char) reader.next()).isEqualTo('_');
        assertThat(reader.isNil()).isTrue();
        assertThat(reader.hasNext()).isFalse();
    }
}
