package dev.pyrope.resp.commands.string;

import static dev.pyrope.resp.commands.string.StringCommands.string;
import static dev.pyrope.resp.dispatch.Flag.DENYOOM;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.RW;
import static dev.pyrope.resp.dispatch.KeyFlag.UPDATE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.MutableValue;
import dev.pyrope.Value;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Local;
import dev.pyrope.resp.text.Decimal;
import dev.pyrope.resp.text.LongDouble;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import org.jspecify.annotations.Nullable;

/** Arithmetic on strings that are numbers. They are stored as text, so every other command sees them as it should. */
public final class CounterCommands {
    private static final Local<Increment> INCREMENT = new Local<>(Increment::new);

    private CounterCommands() {}

    public static void register(CommandTable table) {
        table.add(counter("incr", 2, "key", "Adds one to an integer.").runs(call -> add(call, 1)));
        table.add(counter("decr", 2, "key", "Takes one from an integer.").runs(call -> add(call, -1)));
        table.add(counter("incrby", 3, "key increment", "Adds to an integer.")
                .runs(call -> add(call, call.request().integer(2))));
        table.add(counter("decrby", 3, "key decrement", "Subtracts from an integer.")
                .runs(CounterCommands::subtract));
        table.add(counter("incrbyfloat", 3, "key increment", "Adds to a floating-point number.")
                .runs(call -> new FloatIncrement(call).apply("incrbyfloat")));
    }

    private static Command.Builder counter(String name, int arity, String syntax, String summary) {
        return string(name, arity, syntax, summary).flags(WRITE, DENYOOM, FAST).key(1, RW, ACCESS, UPDATE);
    }

    private static void subtract(Call call) {
        long decrement = call.request().integer(2);
        if (decrement == Long.MIN_VALUE) {
            throw new ErrorReply("ERR decrement would overflow");
        }
        add(call, -decrement);
    }

    private static void add(Call call, long amount) {
        Increment increment = call.local(INCREMENT);
        increment.amount = amount;
        increment.apply("incrby");
    }

    private static final class Increment extends Edit {
        private final byte[] digits = new byte[Decimal.MAX_LENGTH];
        private long amount;

        Increment(Call call) {
            super(call);
        }

        @Override
        protected boolean plan(@Nullable Value old, Reply reply) {
            long sum;
            try {
                sum = Math.addExact(old == null ? 0 : read(old), amount);
            } catch (ArithmeticException overflow) {
                throw new ErrorReply("ERR increment or decrement would overflow");
            }
            replace(Decimal.write(sum, digits, 0));
            reply.integer(sum);
            return true;
        }

        @Override
        protected void fill(MutableValue value) {
            value.putBytes(0, digits, 0, value.length());
        }

        private long read(Value value) {
            int length = value.length();
            value.getBytes(0, digits, 0, Math.min(length, digits.length));
            if (!Decimal.isValid(digits, 0, length)) {
                throw ErrorReply.notAnInteger();
            }
            return Decimal.parse(digits, 0, length);
        }
    }

    private static final class FloatIncrement extends Edit {
        private byte[] text = {};

        FloatIncrement(Call call) {
            super(call);
        }

        @Override
        protected boolean plan(@Nullable Value old, Reply reply) {
            LongDouble sum = (old == null ? LongDouble.ZERO : read(old)).plus(amount(call.request()));
            if (!sum.isFinite()) {
                throw new ErrorReply("ERR increment would produce NaN or Infinity");
            }
            text = sum.toString().getBytes(ISO_8859_1);
            replace(text.length);
            reply.bulk(text);
            return true;
        }

        @Override
        protected void fill(MutableValue value) {
            value.putBytes(0, text, 0, text.length);
        }

        /** Read only once the key is known not to hold a collection, which is the first error in Redis. */
        private static LongDouble amount(Request request) {
            return number(request.length(2) > LongDouble.MAX_LENGTH ? null : request.bytes(2));
        }

        private static LongDouble read(Value value) {
            return number(value.length() > LongDouble.MAX_LENGTH ? null : value.toByteArray());
        }

        /** Null stands for text that is too long to be worth copying. */
        private static LongDouble number(byte @Nullable [] text) {
            LongDouble number = text == null ? null : LongDouble.parse(new String(text, ISO_8859_1));
            if (number == null) {
                throw ErrorReply.notAFloat();
            }
            return number;
        }
    }
}
