package dev.pyrope.lua;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pyrope.resp.wire.ErrorReply;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import party.iroiro.luajava.Lua;
import party.iroiro.luajava.lua51.Lua51;

class InterpreterTest {
    @Test
    void stringsOfAnyBytesCrossUnchanged() {
        long seed = System.nanoTime();
        SplittableRandom random = new SplittableRandom(seed);
        try (Interpreter lua = Interpreter.open()) {
            for (int length : new int[] {0, 1, 2, 3, 255, 256, 257, 65_400, 65_536, 300_000}) {
                byte[] bytes = new byte[length];
                random.nextBytes(bytes);
                lua.stack().pushBytes(bytes);
                assertThat(lua.stack().bytes(-1)).as("seed %d", seed).isEqualTo(bytes);
                lua.stack().pop(1);
            }
            assertThat(lua.stack().top()).isZero();
        }
    }

    @Test
    void withoutTheNativeLibraryEachAttemptSaysWhy() throws Exception {
        Class<?> nativeLoader = Class.forName("com.badlogic.gdx.utils.SharedLibraryLoader");
        URL[] allButNatives = Stream.of(Interpreter.class, ErrorReply.class, Lua.class, Lua51.class, nativeLoader)
                .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
                .toArray(URL[]::new);
        try (URLClassLoader loader = new URLClassLoader(allButNatives, ClassLoader.getPlatformClassLoader())) {
            Method open = loader.loadClass(Interpreter.class.getName()).getDeclaredMethod("open");
            open.setAccessible(true);
            for (int attempt = 0; attempt < 2; attempt++) {
                assertThatThrownBy(() -> open.invoke(null))
                        .cause()
                        .hasMessageStartingWith("ERR scripting is unavailable")
                        .hasMessageContaining("lua51");
            }
        }
    }
}
