package dev.pyrope.bench.engine;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Operations on uniformly random keys. They return nothing, because the driver's checks already use every result. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and calls the setup methods
public class EngineBenchmark {
    /** A contender that holds every key. */
    @State(Scope.Benchmark)
    public static class Loaded {
        @Param
        Contender contender;

        @Param("4000000")
        int keys;

        private Contender.Instance instance;

        @Setup
        public void load() {
            instance = contender.open(keys);
            newDriver().load();
            if (contender.isPeer()) {
                System.gc(); // so that the measurement does not pay for promoting what was loaded
            }
        }

        @TearDown
        public void close() {
            instance.close().run();
        }

        Driver newDriver() {
            return new Driver(instance.clients().get(), keys);
        }
    }

    /** A thread's own driver. */
    @State(Scope.Thread)
    public static class Worker {
        private Driver driver;

        @Setup
        public void open(Loaded loaded) {
            driver = loaded.newDriver();
        }
    }

    @Benchmark
    public void read(Worker worker) {
        worker.driver.read();
    }

    @Benchmark
    public void upsert(Worker worker) {
        worker.driver.upsert();
    }

    @Benchmark
    @OperationsPerInvocation(Driver.BATCH)
    public void batch(Worker worker) {
        worker.driver.readBatch();
    }
}
